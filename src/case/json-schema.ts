/** The case file as a JSON Schema, for editors. */
import { z } from 'zod';
import { caseSchema } from './schema.js';

export const SCHEMA_FILE = 'case.schema.json';

type Form = z.core.JSONSchema.JSONSchema;

/** Only a program can give a function or a `Date`. The latter comes out as an empty schema. */
const fitsInFile = (form: Form): boolean =>
  Object.keys(form).length > 0 && !form.properties?.formula;

function forFiles(key: string, value: unknown): unknown {
  if (key === 'anyOf') return (value as Form[]).filter(fitsInFile);
  return key === 'maximum' && value === Number.MAX_SAFE_INTEGER ? undefined : value;
}

export function caseJsonSchema(): string {
  const schema = z.toJSONSchema(caseSchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
  });
  return `${JSON.stringify({ title: 'Forestwave case', ...schema }, forFiles, 2)}\n`;
}

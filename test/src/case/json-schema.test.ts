import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { caseJsonSchema, SCHEMA_FILE } from '#src/case/json-schema';
import { STARTER_CASE } from '#src/case/starter';
import { tohokuCase } from '#src/case/tohoku';
import { needShared, root } from '../../support/needs';

const schema = JSON.parse(caseJsonSchema());
const accepts = (given) => z.fromJSONSchema(schema).safeParse(given).success;

function keysIn(part) {
  if (typeof part !== 'object' || part === null) return [];
  return [...Object.entries(part.properties ?? {}), ...Object.values(part).flatMap(keysIn)];
}

test('the published schema is current (`npx vitest run json-schema -u` renews it)', async () => {
  const text = await format(caseJsonSchema(), { parser: 'json', printWidth: 100 });
  await expect(text).toMatchFileSnapshot(join(root, SCHEMA_FILE));
});

test('every key has a description, and none is for programs only', () => {
  const keys = keysIn(schema);
  expect(keys.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
  expect(keys.map(([key]) => key)).not.toContain('formula');
});

test('the manual names every key', () => {
  const manual = readFileSync(join(root, 'docs/case-file.md'), 'utf8');
  const named = new Set(manual.match(/`[^`\n]+`/g).flatMap((code) => code.split(/[^\w$]+/)));
  expect(
    keysIn(schema)
      .map(([key]) => key)
      .filter((key) => !named.has(key)),
  ).toEqual([]);
});

test('it accepts the built-in and the starter case, but no misspelt key', () => {
  expect([accepts(tohokuCase()), accepts(parse(STARTER_CASE))]).toEqual([true, true]);
  expect(accepts({ ...tohokuCase(), refine: { maxlevel: 2 } })).toBe(false);
});

test.for(['chile', 'tohoku', 'crescent-city'])('it accepts the shared case %s', (name, context) => {
  expect(accepts(parse(readFileSync(needShared(context, `cases/${name}.yaml`), 'utf8')))).toBe(
    true,
  );
});

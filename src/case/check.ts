/** Checks a case against the schema, and words what is wrong. */
import type { z } from 'zod';
import { suggestion } from '../../workers/loader/spelling.js';
import { InputError } from '../errors.js';
import { caseSchema, type CheckedCase } from './schema.js';

export { suggestion };

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

export function keyOf(path: Path): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`));
  return parts.join('').replace(/^\./, '');
}

/** Every form that the schema allows at a path, wrappers included. */
function schemasAt(schema: z.core.$ZodType, path: Path): z.core.$ZodType[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const own = path.length === 0 ? [schema] : [];
  const [first, ...rest] = path;
  switch (def.type) {
    case 'object':
      return path.length > 0 && Object.hasOwn(def.shape, first)
        ? schemasAt(def.shape[first as string], rest)
        : own;
    case 'array':
      return typeof first === 'number' ? schemasAt(def.element, rest) : own;
    case 'tuple':
      return typeof first === 'number' ? schemasAt(def.items[0], rest) : own;
    case 'union':
      return [...own, ...def.options.flatMap((option) => schemasAt(option, path))];
    case 'pipe':
      return [...own, ...schemasAt(def.in, path)];
    default:
      return 'innerType' in def
        ? [...own, ...schemasAt(def.innerType as z.core.$ZodType, path)]
        : own;
  }
}

const isTuple = (schema: z.ZodType, path: Path): boolean =>
  schemasAt(schema, path).some((form) => form._zod.def.type === 'tuple');

/** The keys that a file may have at a path. */
function knownKeys(schema: z.ZodType, path: Path): string[] {
  const keys = schemasAt(schema, path).flatMap((form) => {
    const { def } = (form as z.core.$ZodTypes)._zod;
    return def.type === 'object' && !('formula' in def.shape) ? Object.keys(def.shape) : [];
  });
  return [...new Set(keys)].filter((key) => key !== '$schema');
}

/** How far a form of a union is from what was typed. A value of the wrong type is furthest. */
function remoteness(issues: Issue[]): number {
  const weight = (issue: Issue): number => {
    if (issue.code === 'unrecognized_keys') return issue.keys.length;
    if (issue.path.length > 0) return issue.input === undefined ? 1 : 0.1;
    if (issue.code === 'invalid_union') return Math.min(...issue.errors.map(remoteness));
    const isOtherType =
      issue.code === 'invalid_value' && typeof issue.input !== typeof issue.values[0];
    return issue.code === 'invalid_type' || isOtherType ? 1000 : 0.1;
  };
  return issues.reduce((sum, issue) => sum + weight(issue), 0);
}

/** Follows each union into the form that the user most likely meant. */
function flatten(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [issue];
  const [closest] = issue.errors.toSorted((a, b) => remoteness(a) - remoteness(b));
  if (remoteness(closest) >= 1000) return [issue];
  return closest.flatMap((inner) => flatten({ ...inner, path: [...issue.path, ...inner.path] }));
}

const TYPE_NAMES: Record<string, string> = {
  record: 'a set of keys and values',
  object: 'a set of keys and values',
  array: 'a list',
  tuple: 'a list',
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
};

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return TYPE_NAMES[Array.isArray(value) ? 'array' : 'object'];
  if (typeof value === 'function') return 'a function';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

function expected(issue: Issue): string[] {
  if (issue.code === 'invalid_union') return issue.errors.flatMap(([first]) => expected(first));
  if (issue.code === 'invalid_value') return issue.values.map(String);
  return issue.code === 'invalid_type' ? [TYPE_NAMES[issue.expected] ?? issue.expected] : [];
}

const UNQUOTE = 'Remove the quotes round it.';
const PARAMETER_HINT = "\nA solver's own parameters go under physics.parameters.";
const DOMAIN_HINT =
  '\nOr give a rectangle, as lon and lat or as x and y, or {shape: disk, radius: 1}.';

function keyRemedy(typed: string, path: Path, schema: z.ZodType): string {
  if (/[:=]/.test(typed)) return 'Write a colon and a space between a key and its value.';
  if (/^-?\d/.test(typed)) return 'Write decimals with a point, and a pair of numbers as [1, 2].';
  const hasKey = (at: Path): boolean => knownKeys(schema, at).includes(typed);
  if (hasKey([...path, 0]))
    return 'It belongs to an entry of a list: write [{...}], or start the entry with "- ".';
  if (hasKey([])) return 'It belongs at the top level: check its indentation.';
  const home = path.length === 0 && knownKeys(schema, []).find((section) => hasKey([section]));
  return home
    ? `It belongs under \`${home}\`: check its indentation.`
    : suggestion(typed, knownKeys(schema, path)) +
        (keyOf(path) === 'physics' ? PARAMETER_HINT : '');
}

function explain(issue: Issue, schema: z.ZodType): InputError {
  const key = keyOf(issue.path);
  if (issue.code === 'unrecognized_keys') {
    const [typed] = issue.keys;
    const origin = { key: keyOf([...issue.path, typed]) };
    if (knownKeys(schema, issue.path).includes(typed)) {
      return new InputError(
        'does not go with the keys beside it',
        origin,
        'Keep one or the other.',
      );
    }
    return new InputError('unknown key', origin, keyRemedy(typed, issue.path, schema));
  }
  const purpose = schemasAt(schema, issue.path)
    .map((form) => (form as z.ZodType).description)
    .find(Boolean);
  const say = (
    problem: string,
    remedy = purpose &&
      `${String(issue.path.findLast((part) => typeof part === 'string'))}: ${purpose}`,
  ): InputError => new InputError(key ? problem : `the case ${problem}`, { key }, remedy);
  if (issue.input === undefined && issue.code !== 'custom') return say('is required, but missing');
  if (issue.code === 'invalid_value' && typeof issue.input === 'string') {
    if (expected(issue).includes(issue.input)) return say('must be a number, not text', UNQUOTE);
    const hint = issue.path.includes('boundary')
      ? '\nA side may also be {wave: FILE}.'
      : key === 'domain'
        ? DOMAIN_HINT
        : '';
    return say(
      `${shown(issue.input)} is not a choice`,
      suggestion(issue.input, expected(issue)) + hint,
    );
  }
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const [limit, word] =
      issue.code === 'too_small'
        ? [issue.minimum, issue.inclusive ? 'at least' : 'more than']
        : [issue.maximum, issue.inclusive ? 'at most' : 'less than'];
    if (issue.origin === 'array' && Array.isArray(issue.input) && isTuple(schema, issue.path))
      return say(`must have ${limit} items, not ${issue.input.length}`);
    if (issue.origin === 'array') return say(`must have ${word} ${limit} item(s)`);
    if (issue.origin !== 'string')
      return say(`must be ${word} ${limit}, not ${shown(issue.input)}`);
  }
  if (issue.message.startsWith('must be') && issue.code === 'invalid_union') {
    return say(`${issue.message}, not ${shown(issue.input)}`);
  }
  const choices = [...new Set(expected(issue))];
  const isQuoted =
    typeof issue.input === 'string' && /^(-?\d+\.?\d*|true|false)$/.test(issue.input);
  if (isQuoted && choices.some((choice) => /number|true/.test(choice))) {
    return say(`must be ${choices.join(' or ')}, not text`, UNQUOTE);
  }
  if (choices.length === 0) return say(issue.message);
  return say(`must be ${choices.join(' or ')}, not ${shown(issue.input)}`);
}

export function checkAgainst<T>(schema: z.ZodType<T>, given: unknown): T {
  const result = schema.safeParse(given, { reportInput: true, jitless: true });
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(flatten);
  // A misspelt key also makes the right one missing; the spelling is the cause.
  throw explain(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0], schema);
}

export function checkCase(given: unknown): CheckedCase {
  return checkAgainst(caseSchema, given);
}

/** Reads a case from YAML or JSON, applies `--set`, and remembers where each key was written. */
import { dirname, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq } from 'yaml';
import { InputError } from '../errors.js';
import { readText } from '../formats/text/lines.js';
import { caseSchema } from './schema.js';
import { parseYaml } from './yaml.js';

export interface CaseText {
  data: unknown;
  /** What paths are relative to. */
  folder: string;
  /** Adds the file and the line to an error that names only a key. */
  locate(error: InputError): InputError;
}

type Tree = Record<string | number, unknown>;

function pathOf(key: string): (string | number)[] {
  const parts = key.split(/[.[\]]+/).filter(Boolean);
  return parts.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
}

/** Applies one `key.path=VALUE`. A value of `null` removes the key. */
export function applySetting(data: unknown, setting: string): void {
  const refuse = (problem: string): never => {
    const remedy = 'Write it as in time.end=2h or refine.regions[0].maxLevel=6.';
    throw new InputError(problem, { key: `--set ${setting}` }, remedy);
  };
  const split = setting.indexOf('=');
  const path = pathOf(setting.slice(0, Math.max(split, 0)).trim());
  if (path.length === 0) refuse('needs a key and a value');
  if (path.includes('__proto__')) refuse('names no key of a case');
  if (setting.slice(split + 1).trim() === '') refuse('needs a value, or null to remove the key');
  let value: unknown;
  try {
    value = parseYaml(setting.slice(split + 1), '--set', String(path.at(-1))).data;
  } catch (error) {
    refuse(`the value is not YAML: ${(error as InputError).problem}`);
  }
  let tree = data as Tree;
  // `domain: globe` is short for `domain: {shape: globe}`.
  if (path[0] === 'domain' && tree?.domain === 'globe') tree.domain = { shape: 'globe' };
  path.forEach((part, depth) => {
    const where = path.slice(0, depth).join('.') || 'the case';
    if (typeof tree !== 'object' || tree === null) refuse(`${where} has no parts to set`);
    if (!Array.isArray(tree) && typeof part === 'number' && path[depth - 1] !== 'slips') {
      refuse(`${where} is not a list`);
    }
    if (Array.isArray(tree) && !(typeof part === 'number' && part <= tree.length)) {
      refuse(`${where} is a list of ${tree.length}, numbered from 0`);
    }
    if (depth < path.length - 1) {
      const inner = Object.hasOwn(tree, part) ? tree[part] : undefined;
      // A copy, since an anchor may share this part with another key.
      const copy = Array.isArray(inner)
        ? [...inner]
        : inner instanceof Object
          ? { ...inner }
          : inner;
      tree = (tree[part] = copy ?? (typeof path[depth + 1] === 'number' ? [] : {})) as Tree;
    } else if (value !== null) tree[part] = value;
    else if (Array.isArray(tree)) tree.splice(part as number, 1);
    else delete tree[part];
  });
}

export async function loadCase(file: string, settings: readonly string[] = []): Promise<CaseText> {
  const { data, document, lineAt } = parseYaml(await readText(file), file);
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    const remedy =
      'A case has keys such as `domain:` and `time:`. `forestwave init DIR` writes one.';
    throw new InputError('is not a case', { file }, remedy);
  }
  // A section whose entries are all commented out.
  for (const key of Object.keys(caseSchema.shape)) {
    if ((data as Tree)[key] === null) delete (data as Tree)[key];
  }
  for (const setting of settings) applySetting(data, setting);

  function lineOf(key: string): number | undefined {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const part of pathOf(key)) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(part))
        : undefined;
      // A single item may stand for a list of one.
      if (part === 0 && !isSeq(node)) continue;
      node = pair ? pair.value : isSeq(node) ? node.items[part as number] : undefined;
      const written = pair ? pair.key : node;
      if (!isNode(written)) break;
      offset = written.range?.[0];
    }
    return offset === undefined ? undefined : lineAt(offset);
  }

  return {
    data,
    folder: dirname(resolve(file)),
    locate(error) {
      const { key = '' } = error.origin;
      if (error.origin.file || key.startsWith('--')) return error;
      const typed = pathOf(key).join('.');
      const isSet = settings.some((setting) =>
        `${typed}.`.startsWith(`${pathOf(setting.split('=')[0]).join('.')}.`),
      );
      const origin = isSet ? { key: `--set ${key}` } : { file, line: lineOf(key), key };
      return new InputError(error.problem, origin, error.remedy);
    },
  };
}

/** YAML and JSON as a case needs them: names stay as typed, and faults come with a remedy. */
import { isScalar, LineCounter, parseDocument, visit, type Document, type YAMLError } from 'yaml';
import { InputError } from '../errors.js';

export interface ParsedYaml {
  data: unknown;
  document: Document;
  lineAt(offset: number): number;
}

/** YAML would read the gauge 007 as 7, and the file 1e3 as 1000. */
const TEXT_KEYS = new Set(['name', 'file', 'observed', 'wave', 'deformation', 'crs']);

function keepAsTyped(node: unknown): void {
  if (isScalar(node) && node.value !== null && node.source) node.value = node.source;
}

function explain(
  { code, message, pos }: YAMLError,
  text: string,
): [problem: string, remedy: string] {
  switch (code) {
    case 'DUPLICATE_KEY': {
      const [key] = text.slice(pos[0]).split(/[:\n]/, 1);
      return [`${key} is given twice`, 'Keep one of them, or merge the two.'];
    }
    case 'TAB_AS_INDENT':
      return ['is indented with a tab', 'YAML is indented with spaces.'];
    case 'MULTIPLE_DOCS':
      return ['a second document starts here', 'A file holds one case: remove the `---`.'];
    case 'BAD_DQ_ESCAPE':
      return [message, 'Write paths with forward slashes.'];
    default:
      return [
        message,
        'Check the indentation and the brackets, here and just above. Put text that holds ": " in quotes.',
      ];
  }
}

/** `rootKey` is the key that the text is the value of, if it is not a whole case. */
export function parseYaml(text: string, file: string, rootKey = ''): ParsedYaml {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  // Text copied from a web page is often indented with no-break spaces.
  const document = parseDocument(text.replaceAll('\u00a0', ' '), {
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const [problem, remedy] = explain(fault, text);
    throw new InputError(problem, { file, line: lineAt(fault.pos[0]) }, remedy);
  }
  if (TEXT_KEYS.has(rootKey)) keepAsTyped(document.contents);
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key)) return;
      if (typeof key.value === 'number') keepAsTyped(key);
      if (TEXT_KEYS.has(key.value as string)) keepAsTyped(value);
      // The schema's check would pass over this one key in silence.
      if (key.value !== '__proto__') return;
      const line = lineAt(key.range?.[0] ?? 0);
      throw new InputError('unknown key', { file, line, key: key.value }, 'Remove it.');
    },
  });
  try {
    return { data: document.toJS(), document, lineAt };
  } catch (error) {
    throw new InputError((error as Error).message, { file }, 'Check its anchors and aliases.');
  }
}

/** An imported case as a file, and the remarks that go with it. */
import { Document, isScalar, isSeq, visit } from 'yaml';
import type { Imported } from './import.js';

export function remarksOn({ levels, missing, dropped, changed }: Imported): string[] {
  const sections = {
    Levels: levels,
    'Missing files (put them beside the *.data files, and import again)': missing,
    'Not carried over': dropped,
    Changed: changed,
  };
  return Object.entries(sections).flatMap(([title, lines]) =>
    lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)] : [],
  );
}

const withoutEmptyLists = (_: string, value: unknown): unknown =>
  Array.isArray(value) && value.length === 0 ? undefined : value;

/** JSON if the file's name says so, and otherwise YAML that starts with the remarks. */
export function caseText(imported: Imported, file: string): string {
  const json = JSON.stringify(imported.case, withoutEmptyLists, 2);
  if (/\.json$/i.test(file)) return `${json}\n`;
  const document = new Document(JSON.parse(json));
  const remarks = ['Imported from GeoClaw.', ...remarksOn(imported)];
  document.commentBefore = remarks.map((line) => ` ${line}`).join('\n');
  // A pair of numbers, or an entry of a list, takes one line.
  visit(document, {
    Seq(_, node) {
      node.flow = node.items.every((item) => isScalar(item) && typeof item.value === 'number');
    },
    Map(_, node, path) {
      node.flow = isSeq(path.at(-1));
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

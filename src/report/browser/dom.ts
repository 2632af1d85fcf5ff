/** Building the page. Text only ever becomes text nodes, so a name cannot turn into markup. */

export type Child = Node | string | undefined | false;
type Attributes = Record<string, string | number>;

function filled<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export const note = (...text: Child[]): HTMLElement => html('p', {}, ...text);

export const section = (id: string, title: string, ...children: Child[]): HTMLElement =>
  html('section', { id }, html('h2', {}, title), ...children);

export const controls = (...children: Child[]): HTMLElement =>
  html('div', { class: 'controls' }, ...children);

export function table(heads: string[], rows: Child[][]): HTMLElement {
  const row = (tag: 'th' | 'td', cells: Child[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell) => html(tag, {}, cell)));
  const body = html('tbody', {}, ...rows.map((cells) => row('td', cells)));
  return html(
    'div',
    { class: 'scroll' },
    html('table', {}, html('thead', {}, row('th', heads)), body),
  );
}

export function facts(entries: Record<string, string | undefined | false>): HTMLElement {
  const items = Object.entries(entries).map(
    ([term, value]) => value && html('div', {}, html('dt', {}, term), html('dd', {}, value)),
  );
  return html('dl', { class: 'facts' }, ...items);
}

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): HTMLElement {
  const input = html('input', { type: 'checkbox' });
  input.checked = checked;
  input.addEventListener('change', () => onChange(input.checked));
  return html('label', {}, input, ` ${label}`);
}

export function choice(
  label: string,
  options: string[],
  first: number,
  onChange: (index: number) => void,
): HTMLElement {
  const select = html(
    'select',
    { 'aria-label': label },
    ...options.map((text) => html('option', {}, text)),
  );
  select.selectedIndex = first;
  select.addEventListener('change', () => onChange(select.selectedIndex));
  return html('label', {}, `${label} `, select);
}

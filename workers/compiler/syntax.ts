/** Searches of a syntax tree. */
import type { AnyNode, Node, Program } from 'acorn';

const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|fill|sort|reverse|set|copyWithin)$/;

export function childrenOf(node: Node): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((part) => typeof part?.type === 'string');
}

export function descendantsOf(node: Node): AnyNode[] {
  const found = [node as AnyNode];
  for (const next of found) for (const child of childrenOf(next)) found.push(child);
  return found;
}

export const identifiersIn = (node: Node): string[] =>
  descendantsOf(node).flatMap((part) => (part.type === 'Identifier' ? [part.name] : []));

function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  return node.type === 'UpdateExpression' ? node.argument : undefined;
}

/** Every name that is assigned to anywhere, in whichever scope. */
export function reassignedIn(program: Program): string[] {
  return descendantsOf(program).flatMap((node) => {
    const target = targetOf(node);
    return target && target.type !== 'MemberExpression' ? identifiersIn(target) : [];
  });
}

function changedBy(node: AnyNode): AnyNode | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression')
    return targetOf(node);
  const { object, property } = node.callee;
  if (property.type !== 'Identifier') return undefined;
  if (property.name === 'assign') return node.arguments[0];
  return CHANGING_METHODS.test(property.name) ? object : undefined;
}

/** The names whose arrays or records a statement changes in place. */
export function changedIn(statement: Node): string[] {
  return descendantsOf(statement).flatMap((node) => {
    let target = changedBy(node);
    while (target?.type === 'MemberExpression') target = target.object;
    return target?.type === 'Identifier' ? [target.name] : [];
  });
}

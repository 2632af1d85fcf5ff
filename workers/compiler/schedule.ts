/** Orders one stage's graph: what is hoisted out of the loops, and what goes inside which branch. */
import { PER_CELL, PER_CALL, type Fork, type Node } from './graph.js';
import { costOf } from './operations.js';

export interface Branch {
  condition: Node;
  arms: [Block, Block];
  /** The `choose` nodes that it settles. */
  choices: Node[];
}

export type Block = (Node | Branch)[];

export interface Schedule {
  perCall: Node[];
  perRow: Node[];
  body: Block;
}

/** Arms cheaper than this are both worked out, since testing the lanes would cost as much. */
const WORTH_SKIPPING = 14;

interface Region {
  parent?: Region;
  depth: number;
  block: Block;
  cost: number;
}

function common(a: Region | undefined, b: Region): Region {
  if (!a) return b;
  while (a !== b) [a, b] = a.depth > b.depth ? [a.parent as Region, b] : [a, b.parent as Region];
  return a;
}

export function reachable(roots: readonly Node[]): Node[] {
  const found = new Set(roots);
  for (const node of found) for (const arg of node.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}

/** Each node goes into the innermost arm that holds all its uses. */
export function schedule(roots: readonly Node[]): Schedule {
  const nodes = reachable(roots);
  const top: Region = { depth: 0, block: [], cost: 0 };
  const regions = new Map<Node, Region>(roots.map((node) => [node, top]));
  const forks = new Map<Fork, { choices: Node[]; arms?: Region[] }>();
  for (const node of nodes) {
    if (!node.fork || node.variance < PER_CELL) continue;
    if (!forks.has(node.fork)) forks.set(node.fork, { choices: [] });
    forks.get(node.fork)?.choices.push(node);
  }
  const use = (node: Node, region: Region): void =>
    void regions.set(node, common(regions.get(node), region));
  const regionOf = (node: Node): Region => regions.get(node) as Region;

  for (const node of nodes.toReversed()) {
    if (node.variance < PER_CELL) continue;
    const fork = node.fork && forks.get(node.fork);
    if (fork && !fork.arms) {
      const parent = fork.choices.map(regionOf).reduce(common);
      for (const choice of fork.choices) regions.set(choice, parent);
      fork.arms = [0, 1].map(() => ({ parent, depth: parent.depth + 1, block: [], cost: 0 }));
    }
    const region = regionOf(node);
    node.args.forEach((arg, k) => use(arg, fork?.arms && k > 0 ? fork.arms[k - 1] : region));
    for (let r: Region | undefined = region; r; r = r.parent) r.cost += costOf(node.op);
  }

  const result: Schedule = { perCall: [], perRow: [], body: top.block };
  const placed = new Set<Node>();
  const place = (node: Node): void => {
    if (placed.has(node)) return;
    const fork = node.variance === PER_CELL && node.fork ? forks.get(node.fork) : undefined;
    for (const member of fork?.choices ?? [node]) placed.add(member);
    if (!fork?.arms) {
      node.args.forEach(place);
      if (node.variance === PER_CELL) regionOf(node).block.push(node);
      else (node.variance === PER_CALL ? result.perCall : result.perRow).push(node);
      return;
    }
    const { choices, arms } = fork;
    for (let k = 0; k < 3; k++) for (const choice of choices) place(choice.args[k]);
    const { block } = regionOf(node);
    if (arms[0].cost + arms[1].cost < WORTH_SKIPPING) {
      block.push(...arms[0].block, ...arms[1].block, ...choices);
    } else block.push({ condition: node.args[0], arms: [arms[0].block, arms[1].block], choices });
  };
  roots.forEach(place);
  return result;
}

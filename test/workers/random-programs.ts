/** Random solvers in the kernel subset, as source text. */
import fc from 'fast-check';

const NAMES = ['a', 'b', 'c'];
const offset = fc.integer({ min: -1, max: 1 });

function grammar(extraLeaves) {
  const leaf = fc.oneof(
    fc.constantFrom(
      ...NAMES,
      'p.k',
      'p.list[1]',
      'cell.dt',
      'cell.x',
      'cell.y',
      'cell.area',
      '0',
      '1',
      '(-0.5)',
      '3.25',
    ),
    fc
      .tuple(offset, offset, fc.constantFrom('state.u', 'state.v', 'aux.g'))
      .map(([i, j, name]) => `cell.at(${i}, ${j}).${name}`),
    ...extraLeaves,
  );
  return fc.letrec((tie) => {
    const [n, test] = [tie('number'), tie('test')];
    const binary = (operators, left = n) =>
      fc.tuple(left, fc.constantFrom(...operators), left).map((parts) => `(${parts.join(' ')})`);
    const name = fc.constantFrom(...NAMES);
    const block = fc
      .array(tie('statement'), { minLength: 1, maxLength: 3 })
      .map((lines) => `{ ${lines.join('\n')} }`);
    return {
      number: fc.oneof(
        { maxDepth: 3 },
        leaf,
        binary(['+', '-', '*']),
        fc.tuple(n, n).map(([x, y]) => `(${x} / (1 + Math.abs(${y})))`),
        fc.tuple(fc.constantFrom('min', 'max'), n, n).map(([f, x, y]) => `Math.${f}(${x}, ${y})`),
        n.map((x) => `Math.sqrt(Math.abs(${x}))`),
        fc
          .tuple(
            fc.constantFrom(
              '-',
              'Math.floor',
              'Math.sign',
              'square',
              ...(extraLeaves.elementary ?? []),
            ),
            n,
          )
          .map(([f, x]) => `(${f}(${x}))`),
        fc.tuple(test, n, n).map(([t, x, y]) => `(${t} ? ${x} : ${y})`),
        fc.tuple(n, n).map(([x, y]) => `sorted(${x}, ${y})[1].value`),
        fc
          .tuple(n, n)
          .map(([x, y]) => `[${x}, ${y}].map((t, k) => t * k + b).reduce((s, t) => s - t)`),
      ),
      test: fc.oneof(
        { maxDepth: 2 },
        binary(['<', '<=', '>', '>=', '===', '!=='], leaf),
        binary(['<', '>']),
        binary(['&&', '||'], test),
        test.map((t) => `!${t}`),
        fc.constant('p.flag'),
      ),
      statement: fc.oneof(
        { maxDepth: 3 },
        fc.tuple(name, fc.constantFrom('=', '+=', '-='), n).map((parts) => `${parts.join(' ')};`),
        fc.tuple(test, block, block).map(([t, x, y]) => `if (${t}) ${x} else ${y}`),
        fc.tuple(test, block).map(([t, x]) => `if (${t}) ${x}`),
        fc.tuple(test, n).map(([t, x]) => `if (${t}) return { one: ${x}, two: a, flag: b > c };`),
        fc
          .tuple(name, n)
          .map(([v, x]) => `for (let k = 0; k < 2; k++) { ${v} = 0.5 * ${v} + k * ${x}; }`),
        fc
          .tuple(n)
          .map(
            ([x]) =>
              `{ const held = { t: [a, b] }; if (c > 0) held.t[0] = ${x}; [b, a] = held.t; }`,
          ),
      ),
    };
  });
}

function stage(name, leaves) {
  const { statement, number } = grammar(leaves);
  return fc.tuple(fc.array(statement, { minLength: 2, maxLength: 5 }), number).map(
    ([lines, last]) => `function ${name}(cell, p) {
      let { u: a, v: b } = cell.state, c = cell.aux.g;
      ${lines.join('\n')}
      return { one: ${last}, two: a + b * c, flag: a < c };
    }`,
  );
}

/** With `elementary`, it calls functions whose last bits are the compiler's own. */
export function randomSolver(elementary) {
  const functions = elementary ? ['Math.cbrt', 'Math.sin', 'Math.tanh', 'Math.atan'] : [];
  const reading = (from) =>
    fc.tuple(offset, offset, fc.boolean()).map(([i, j, flag]) => {
      const result = `cell.at(${i}, ${j}).once(${from})`;
      return flag ? `(${result}.flag ? 2 : ${result}.two)` : `${result}.one`;
    });
  const leaves = (...list) => Object.assign(list, { elementary: functions });
  return fc.tuple(stage('first', leaves()), stage('second', leaves(reading('first')))).map(
    (stages) => `
    const square = (t) => t * t;
    function sorted(x, y) {
      if (x < y) return [{ value: x }, { value: y }];
      return [{ value: y }, { value: x }];
    }
    ${stages.join('\n')}
    export default {
      fields: ['u', 'v'], auxiliary: () => ['g'], conserved: ['u'], tallies: ['sum'],
      step(cell, p) {
        const { one, two, flag } = second(cell, p);
        return { state: { u: one, v: flag ? two : cell.once(first).one }, rate: one, tallies: [two] };
      },
      outflow: (cell, p, side) => [cell.at(side === 'east' ? 1 : 0, 0).once(first).two],
      rate: () => 1,
      tag: () => 0,
    };`,
  );
}

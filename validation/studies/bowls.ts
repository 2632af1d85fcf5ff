import { sloshingBowl } from '../../examples/bowls/case.js';
import { BOWLS, type Bowl } from '../../examples/bowls/solutions.js';
import type { Panel } from '../../src/plot/figure.js';
import { atLeast, atMost, type Check } from '../check.js';
import { refine } from '../convergence.js';
import { convergenceOrder, relativeError } from '../measures.js';
import { pixelsOf, profileOf, type Output } from '../output.js';
import { computed, convergencePanel, dashed, panel } from '../panels.js';
import type { Study } from '../study.js';

const ORDER = 1.5;

const exactDepth = (bowl: Bowl, x: number, y: number): number =>
  Math.max(bowl.surface(x, y, 2 * bowl.period) - bowl.bed(x, y), 0);

/** Over all that should be wet. Where the model is dry, its surface is the bed. */
async function surfaceError(bowl: Bowl, output: Output): Promise<number> {
  const wet = pixelsOf(await output.lastFrame('eta')).filter(
    ({ x, y }) => exactDepth(bowl, x, y) > 0,
  );
  return relativeError(
    wet.map(({ x, y, value }) => (Number.isNaN(value) ? bowl.bed(x, y) : value)),
    wet.map(({ x, y }) => bowl.surface(x, y, 2 * bowl.period)),
  );
}

async function section(name: string, bowl: Bowl, output: Output): Promise<Panel> {
  const model = profileOf(await output.lastFrame('eta'));
  const y = model.x.map((x) =>
    exactDepth(bowl, x, 0) > 0 ? bowl.surface(x, 0, 2 * bowl.period) : NaN,
  );
  const curves = [computed(model), dashed('exact', { x: model.x, y })];
  return panel(`${name}, after two periods`, 'x, m', 'surface, m', curves);
}

export const bowls: Study = {
  name: 'bowls',
  needsShared: false,
  async perform(runner, quick) {
    const checks: Check[] = [];
    const sections: Panel[] = [];
    const slopes: Panel[] = [];
    for (const [name, bowl] of Object.entries(BOWLS)) {
      const { errors, finest } = await refine(runner, {
        label: name,
        cells: quick ? [64, 128] : [64, 128, 256, 512],
        caseOf: (cells) => sloshingBowl(bowl, cells),
        exactDepth: (x, y) => exactDepth(bowl, x, y),
      });
      checks.push(
        atLeast(`${name}: order`, convergenceOrder(errors), ORDER),
        atMost(`${name}: misfit of the surface`, await surfaceError(bowl, finest), 0.02, '%'),
      );
      sections.push(await section(name, bowl, finest));
      slopes.push(convergencePanel(name, errors, ORDER));
    }
    return { checks, figure: { title: 'Parabolic bowls', panels: [...sections, ...slopes] } };
  },
};

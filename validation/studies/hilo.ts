import { within } from '../check.js';
import { exampleFile, numericRows, sharedFile } from '../files.js';
import { crest, during, rescaled, shifted, traceOf, trough, type Trace } from '../measures.js';
import { computed, panel } from '../panels.js';
import type { Study } from '../study.js';

/** All times are minutes after the earthquake. */
const START = 420;
/** The benchmark's wave comes from a model and is late, so each record has its own first trough. */
const FIRST_WAVE_ENDS = { measured: 512, model: 540 };
const HALF_WAVE = 25;

function firstWave(trace: Trace, ends: number): { at: number; heights: number[] } {
  const { at, height } = trough(during(trace, START, ends));
  const [before, after] = [during(trace, at - HALF_WAVE, at), during(trace, at, at + HALF_WAVE)];
  return { at, heights: [crest(before).height, height, crest(after).height] };
}

export const hilo: Study = {
  name: 'hilo',
  needsShared: true,
  async perform(runner, quick) {
    const output = await runner('run', exampleFile('hilo'), quick ? ['refine.maxLevel=1'] : []);
    const model = shifted(rescaled(output.gauge('tide-gauge'), 1 / 60), START);
    const file = sharedFile('data/tohoku2011/hilo/TG_1617760_detided.txt');
    const measured = rescaled(traceOf(numericRows(file)), 1 / 60);
    const own = firstWave(model, FIRST_WAVE_ENDS.model);
    const theirs = firstWave(measured, FIRST_WAVE_ENDS.measured);
    const checks = ['first crest', 'first trough', 'crest after the trough'].map((quantity, k) =>
      within(quantity, own.heights[k], theirs.heights[k], 0.25, 'm'),
    );
    const delay = own.at - theirs.at;
    const title = `tide gauge, with the model moved ${delay.toFixed(0)} min earlier`;
    const record = panel(title, 'minutes after the earthquake', 'surface, m', [
      computed(during(shifted(model, -delay), 450, 535)),
      { label: 'measured', ...during(measured, 450, 535) },
    ]);
    return { checks, figure: { title: 'Hilo harbour 2011', panels: [record] } };
  },
};

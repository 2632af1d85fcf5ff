import { longFlume, surfaceAt } from '../../../examples/soliton/case.js';
import { atMost } from '../../check.js';
import { during } from '../../measures.js';
import { profileOf } from '../../output.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';
import { solitonError } from './models.js';

/** A thousandth of the finest cell, as Sharifian and co-workers advise. */
const DETAIL = 3e-4;

export const waveletCompression: Study = {
  name: 'wavelet-compression',
  needsShared: false,
  async perform(runner) {
    const [fixed, adaptive] = [longFlume('sgn'), longFlume('sgn', DETAIL)];
    const uniform = await (await runner('uniform', fixed.given)).lastFrame('eta');
    const output = await runner('adaptive', adaptive.given);
    const compressed = await output.lastFrame('eta');
    const share = (output.summary.mesh.mostPatches * 8 * 8) / compressed.values.length;
    const ratio = solitonError(compressed, adaptive) / solitonError(uniform, fixed);

    const profiles = Object.entries({ uniform, adaptive: compressed }).map(([label, field]) => ({
      label,
      ...profileOf(field),
    }));
    const { x } = profiles[0];
    const exact = x.map((at) => surfaceAt(fixed.ahead(at, 0)));
    const near = profiles.map((curve) => ({ ...curve, ...during(curve, 90, 115) }));
    const errors = profiles.map((curve) => ({ ...curve, y: curve.y.map((y, k) => y - exact[k]) }));
    const panels = [
      panel('after 30 s', 'x, m', 'surface, m', [
        ...near,
        dashed('exact', during({ x, y: exact }, 90, 115)),
      ]),
      panel('error', 'x, m', 'surface, m', errors),
    ];
    return {
      checks: [
        atMost("error over the uniform mesh's", ratio, 1.5),
        atMost("most cells, of the uniform mesh's", share, 0.25, '%'),
      ],
      figure: { title: 'Wavelet compression', panels },
    };
  },
};

/** The mucilage model in the plane: one layer, and the horizontal part of the circulation. */
import { layered } from '../mucilage-layers/layered.js';

export type { MucilageParameters } from '../mucilage-layers/model.js';

export default layered(1, { basin: { x: 100, y: 40 }, circulation: { horizontal: 0.01 } });

/** The mucilage model as published: five layers, each species' from the bed up as five fields. */
import { layered } from '../mucilage-layers/layered.js';

export type { MucilageParameters } from '../mucilage-layers/model.js';

export default layered(5, {
  basin: { x: 100, y: 40, z: 5 },
  circulation: { horizontal: 0.01, vertical: 0.001 },
});

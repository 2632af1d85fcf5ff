import transport from 'forestwave/solvers/transport';

const RADIANS = Math.PI / 180;
const RADIUS = 0.5;

/** Two disks on the equator, with slots that open to the north and to the south. */
export function slottedDisks(lon: number, lat: number): number {
  const isInside = [-1, 1].some((way) => {
    const [east, north] = [RADIANS * (lon - 30 * way), RADIANS * lat];
    const isInSlot = Math.abs(east) < RADIUS / 6 && way * north < (5 / 12) * RADIUS;
    return Math.cos(north) * Math.cos(east) > Math.cos(RADIUS) && !isInSlot;
  });
  return isInside ? 1 : 0.1;
}

export default {
  ...transport,
  initial: ({ x, y }) => ({ q: slottedDisks(x, y) }),
} satisfies typeof transport;

/** Each cell burns until the time that is its x, so one frame shows a whole integration. */
import flame from 'forestwave/solvers/stiff';

export default {
  ...flame,
  source: {
    ...flame.source,
    advance: (cell, p) => flame.source?.advance?.(cell, p, cell.x) ?? {},
  },
} satisfies typeof flame;

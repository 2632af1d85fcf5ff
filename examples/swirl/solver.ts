import { fromStream } from 'forestwave/solvers/transport';

export const bell = (x: number, y: number): number =>
  Math.exp(-80 * ((x - 0.5) ** 2 + (y - 0.7) ** 2));

const vortex = fromStream(
  ({ x, y }, time, { period }) =>
    ((Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2 * Math.cos((Math.PI * time) / period)) /
    Math.PI,
  { period: 1.5 },
);

export default { ...vortex, initial: ({ x, y }) => ({ q: bell(x, y) }) } satisfies typeof vortex;

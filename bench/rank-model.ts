/** The cost of weak scaling on many ranks, modelled from what was measured on two. */
import { alignColumns } from '../src/plot/table.js';
import type { Traffic } from '../workers/mpi/communicator.js';

/** Assumed, since one machine has no network: a message with its calls from Node, and InfiniBand. */
const LATENCY = 5e-6;
const BYTES_PER_SECOND = 10e9;
const MEASURED_RANKS = 2;
const RANKS = [2, 4, 8, 16, 64, 256, 1024, 4096];
/** A unit square has this many neighbours, and twice the border that it has with one other. */
const MOST_NEIGHBOURS = 8;

export interface Measured {
  /** What one rank of two sent. */
  traffic: Traffic;
  /** One rank alone with one block: its seconds, leaves and regrids. */
  seconds: number;
  leaves: number;
  regrids: number;
  /** The part of those seconds that every rank spends on every rank's leaves. */
  replicatedSeconds: number;
  /** The most leaves that the tables of a job can hold. */
  capacity(ranks: number): number;
}

function costsOn(ranks: number, { traffic, replicatedSeconds }: Measured): Record<string, number> {
  const rounds = Math.log2(ranks) * LATENCY;
  return {
    halos:
      traffic.messages * Math.min(ranks - 1, MOST_NEIGHBOURS) * LATENCY +
      (traffic.bytes * (ranks > MEASURED_RANKS ? 2 : 1)) / BYTES_PER_SECOND,
    reductions: traffic.reductions * rounds,
    gathers:
      traffic.gathers * rounds +
      (traffic.gatheredBytes * ranks) / MEASURED_RANKS / BYTES_PER_SECOND,
    "others' leaves": replicatedSeconds * (ranks - 1),
  };
}

export function modelRanks(measured: Measured): string[] {
  const { traffic, seconds, leaves, regrids, replicatedSeconds, capacity } = measured;
  const three = (value: number): string => String(Number(value.toPrecision(3)));
  const rows = RANKS.map((ranks) => {
    const costs = Object.entries(costsOn(ranks, measured));
    const [largest] = costs.reduce((a, b) => (b[1] > a[1] ? b : a));
    const efficiency = seconds / costs.reduce((sum, [, cost]) => sum + cost, seconds);
    return { ranks, costs, largest, efficiency, fits: ranks * leaves <= capacity(ranks) };
  });
  const bound = rows.find(({ efficiency, fits }) => efficiency < 0.5 || !fits);
  const cause = bound?.fits
    ? `the time spent on ${bound.largest}, with efficiency under 50 %`
    : "the room in each rank's tables of leaves";
  return [
    'A model, not a measurement: replicated advection, one block to a rank, in perfect balance.',
    `Measured on one rank: ${three(seconds)} s, ${leaves} leaves, ${regrids} regrids, and ` +
      `${three((1e6 * replicatedSeconds) / (leaves * regrids))} µs a leaf and regrid that all ranks repeat.`,
    `Measured on one rank of two: ${traffic.messages} messages of ${three(traffic.bytes / traffic.messages / 1e3)} kB, ` +
      `${traffic.reductions} reductions, ${traffic.gathers} gathers of ${three(traffic.gatheredBytes / traffic.gathers / 1e3)} kB.`,
    `Assumed: ${three(1e6 * LATENCY)} µs a message, ${BYTES_PER_SECOND / 1e9} GB/s, and no overlap with work.`,
    ...alignColumns([
      ['ranks', ...rows[0].costs.map(([name]) => `${name} (s)`), 'efficiency', 'tables fit'],
      ...rows.map(({ ranks, costs, efficiency, fits }) => [
        String(ranks),
        ...costs.map(([, cost]) => three(cost)),
        `${(100 * efficiency).toFixed(0)} %`,
        fits ? 'yes' : 'no',
      ]),
    ]),
    bound ? `First to bind, by ${bound.ranks} ranks: ${cause}.` : 'Nothing binds in this range.',
  ];
}

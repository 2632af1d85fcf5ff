/** Carries messages from the leader to the caller's thread, on the first rank alone. */
import { gatherLists } from '../../amr/peers.js';
import type { Leader } from '../../workers/script.js';
import { SIGNAL, type Message } from './messages.js';

/** The run waits for the disk only when more frames, or batches of a checkpoint, are unwritten. */
const MOST_UNWRITTEN = 4;

export class Courier {
  constructor(
    private readonly leader: Leader<Message>,
    private readonly signals: Int32Array,
  ) {}

  /** Every rank hears of progress, so that it can say when it failed. */
  post(message: Message): void {
    if (this.leader.mesh.peers.rank === 0 || message.kind === 'progress') this.leader.post(message);
  }

  /** Posts something large, and then waits until at most `most` such messages are unwritten. */
  send(message: Message, most = MOST_UNWRITTEN): void {
    const { signals, leader } = this;
    if (leader.mesh.peers.rank !== 0) return;
    Atomics.add(signals, SIGNAL.unwritten, 1);
    leader.post(message);
    for (let count; (count = Atomics.load(signals, SIGNAL.unwritten)) > most;) {
      leader.checkStopped();
      Atomics.wait(signals, SIGNAL.unwritten, count, 100);
    }
  }

  /** Posts all ranks' gauge rows. A gauge may have changed rank since the last time. */
  postGauges(rows: [gauge: number, values: Float64Array][], width: number): void {
    const { peers } = this.leader.mesh;
    if (peers.size === 1) return this.post({ kind: 'gauges', rows });
    const own = Float64Array.from(
      rows.flatMap(([gauge, values]) => [gauge, values.length, ...values]),
    );
    const all = gatherLists(peers, own);
    const byGauge = new Map<number, Float64Array[]>();
    for (let at = 0; at < all.length; at += 2 + all[at + 1]) {
      const list = byGauge.get(all[at]) ?? [];
      for (let row = at + 2; row < at + 2 + all[at + 1]; row += width)
        list.push(all.subarray(row, row + width));
      byGauge.set(all[at], list);
    }
    const inOrder = (list: Float64Array[]): Float64Array =>
      Float64Array.from(list.sort((a, b) => a[0] - b[0]).flatMap((row) => [...row]));
    this.post({
      kind: 'gauges',
      rows: [...byGauge].map(([gauge, list]) => [gauge, inOrder(list)]),
    });
  }
}

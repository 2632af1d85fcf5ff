/** Carries messages from the leading thread to the caller's, on the first rank alone. */
import type { ThreadContext } from '../../workers/threads/worker-entry.js';
import { SIGNAL, type OutputMessage, type RunInput } from './messages.js';

/** The run waits for the disk only when more frames, or batches of a checkpoint, are unwritten. */
const MOST_UNWRITTEN = 4;

export class OutputChannel {
  constructor(
    private readonly thread: Pick<ThreadContext<OutputMessage>, 'post' | 'checkStopped'>,
    private readonly input: Pick<RunInput, 'signals' | 'rank'>,
  ) {}

  /** Every rank hears of progress, so that it can say when it failed. */
  post(message: OutputMessage): void {
    if (this.input.rank === 0 || message.kind === 'progress') this.thread.post(message);
  }

  /** Posts something large, and then waits until at most `most` such messages are unwritten. */
  send(message: OutputMessage, most = MOST_UNWRITTEN): void {
    const { signals, rank } = this.input;
    if (rank !== 0) return;
    Atomics.add(signals, SIGNAL.unwritten, 1);
    this.thread.post(message);
    for (let count; (count = Atomics.load(signals, SIGNAL.unwritten)) > most;) {
      this.thread.checkStopped();
      Atomics.wait(signals, SIGNAL.unwritten, count, 100);
    }
  }
}

/** Shows how far a slow task has come: one changing line on a terminal, plain lines anywhere else. */
import type { TaskProgress } from '../steps.js';

/** Work that ends sooner shows nothing. */
const QUIET_SECONDS = 1;
const SECONDS_BETWEEN = { terminal: 0.1, log: 5 };

export class TaskDisplay {
  private nextAt?: number;
  private isLineOpen = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY'>) {}

  show({ task, share }: TaskProgress, wall = performance.now() / 1000): void {
    const { stream } = this;
    this.nextAt ??= wall + QUIET_SECONDS;
    if (share === 1) return this.clear();
    if (wall < this.nextAt) return;
    this.nextAt = wall + SECONDS_BETWEEN[stream.isTTY ? 'terminal' : 'log'];
    const text = `${String(Math.floor(100 * share)).padStart(3)}%  ${task}`;
    stream.write(stream.isTTY ? `\r${text}\x1b[K` : `${text}\n`);
    this.isLineOpen = Boolean(stream.isTTY);
  }

  clear(): void {
    if (this.isLineOpen) this.stream.write('\r\x1b[K');
    this.isLineOpen = false;
  }
}

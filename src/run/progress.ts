/** Shows how far a run has come: a bar on a terminal, plain lines anywhere else. */
import type { Progress } from '../callbacks/messages.js';

const BAR_WIDTH = 24;
/** The time left is judged from the pace over about this many seconds. */
const PACE_WINDOW = 10;
/** Off a terminal, a line goes out at each tenth of the run, or after this many seconds. */
const LINE_SECONDS = 30;

export function showDuration(seconds: number): string {
  if (seconds < 59.5) return `${Number(seconds.toPrecision(3))} s`;
  const whole = Math.round(seconds);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return `${Math.floor(whole / 3600)}:${two((whole % 3600) / 60)}:${two(whole % 60)}`;
}

export class ProgressDisplay {
  private readonly history: { wall: number; time: number }[] = [];
  private lastLine = { wall: -Infinity, tenth: -1 };
  private isBarShown = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>) {}

  show({ time, end, patches, finestLevel }: Progress, wall = performance.now() / 1000): void {
    const { history, stream } = this;
    // Another run has begun.
    if (time < (history.at(-1)?.time ?? 0)) history.length = 0;
    history.push({ wall, time });
    while (history.length > 2 && history[1].wall < wall - PACE_WINDOW) history.shift();
    const left = ((end - time) * (wall - history[0].wall)) / (time - history[0].time);
    const text = [
      `${String(Math.floor((100 * time) / end)).padStart(3)}%`,
      `t = ${showDuration(time)} of ${showDuration(end)}`,
      `${patches} patches to level ${finestLevel}`,
      ...(Number.isFinite(left) ? [`${showDuration(Math.ceil(left))} left`] : []),
    ].join('  ');
    if (stream.isTTY) {
      const columns = stream.columns || 80;
      const width = Math.max(Math.min(BAR_WIDTH, columns - 72), 4);
      const bar = '█'.repeat(Math.round((width * time) / end)).padEnd(width, '░');
      stream.write(`\r${`${bar} ${text}`.slice(0, columns - 1)}\x1b[K`);
      this.isBarShown = true;
      return;
    }
    const tenth = Math.floor((10 * time) / end);
    if (tenth === this.lastLine.tenth && wall - this.lastLine.wall < LINE_SECONDS) return;
    this.lastLine = { wall, tenth };
    stream.write(`${text}\n`);
  }

  clear(): void {
    if (this.isBarShown) this.stream.write('\r\x1b[K');
    this.isBarShown = false;
  }
}

/** Gauge records cut down for plotting, while the run goes on. */
import type { GaugeRecord, Trace } from '../formats/report.js';
import type { Series } from '../grids/grid.js';
import type { Plan } from '../plan/plan.js';

const MOST_GAUGES = 5000;
const MOST_SPANS_IN_ALL = 150_000;
const MOST_SPANS = 2000;

/** Keeps the lowest and the highest sample of each span of time, so that no peak is lost. */
export class Thinner {
  private readonly times: number[] = [];
  private readonly values: number[] = [];
  private span = NaN;
  private low = { time: 0, value: NaN };
  private high = this.low;
  private seen = 0;

  constructor(private readonly spanSeconds: number) {}

  add(time: number, value: number): void {
    const span = Math.floor(time / this.spanSeconds);
    this.seen++;
    if (span !== this.span) this.endSpan();
    if (span !== this.span || Number.isNaN(this.low.value)) this.low = this.high = { time, value };
    else if (value < this.low.value) this.low = { time, value };
    else if (value > this.high.value) this.high = { time, value };
    this.span = span;
  }

  finish(): Trace {
    this.endSpan();
    const { times, values, seen } = this;
    return {
      times: new Float32Array(times),
      values: new Float32Array(values),
      isThinned: times.length < seen,
    };
  }

  private endSpan(): void {
    const { low, high } = this;
    if (Number.isNaN(this.span)) return;
    for (const { time, value } of low === high
      ? [low]
      : low.time < high.time
        ? [low, high]
        : [high, low]) {
      this.times.push(time);
      this.values.push(value);
    }
    this.span = NaN;
  }
}

export class GaugeTraces {
  private readonly thinners: Thinner[];
  private readonly spanSeconds: number;

  constructor(private readonly plan: Plan) {
    const shown = plan.gauges.slice(0, MOST_GAUGES);
    const traces = shown.length + shown.filter(({ observed }) => observed).length;
    this.spanSeconds = plan.end / Math.min(MOST_SPANS_IN_ALL / traces, MOST_SPANS);
    this.thinners = shown.map(() => new Thinner(this.spanSeconds));
  }

  add(gauge: number, time: number, value: number): void {
    this.thinners[gauge]?.add(time, value);
  }

  /** Takes in the rows from before a checkpoint. */
  recall(written: (gauge: number) => Iterable<[time: number, value: number]>): void {
    this.thinners.forEach((thinner, gauge) => {
      for (const [time, value] of written(gauge)) thinner.add(time, value);
    });
  }

  finish(): GaugeRecord[] {
    return this.thinners.map((thinner, k) => {
      const { name, x, y, observed } = this.plan.gauges[k];
      return {
        name,
        x,
        y,
        computed: thinner.finish(),
        observed: observed && this.duringRun(observed),
      };
    });
  }

  private duringRun({ times, values }: Series): Trace {
    const thinner = new Thinner(this.spanSeconds);
    times.forEach((time, k) => time >= 0 && time <= this.plan.end && thinner.add(time, values[k]));
    return thinner.finish();
  }
}

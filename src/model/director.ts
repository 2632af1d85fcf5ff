/** Leads one run from its first mesh to its end: sources, regridding, records and progress. */
import { PHASE } from '../../amr/jobs.js';
import { Sum } from '../../amr/ledger.js';
import type { Mesh } from '../../amr/mesh.js';
import { Simulation } from '../../amr/simulation.js';
import type { Leader } from '../../workers/script.js';
import { extentOf } from '../formats/grid.js';
import type { Plan } from '../plan/plan.js';
import { GaugeCollector } from '../records/gauges.js';
import { MaximaKeeper } from '../records/maxima.js';
import { PICTURES } from '../records/overview.js';
import { listPatches, takeSnapshot } from '../records/snapshot.js';
import { movesBetween, nextSnapshot } from '../surface/displacement.js';
import { VISIT, type Message, type Picture, type RunInput, type RunResult } from './messages.js';
import { Wisher } from './wishes.js';

const REPORT_MILLISECONDS = 100;
/** The run waits for the disk only when this many frames are unwritten. */
const MOST_FRAMES_IN_FLIGHT = 4;

const now = (): number => performance.timeOrigin + performance.now();

export class Director {
  private readonly plan: Plan;
  private readonly mesh: Mesh;
  private readonly simulation: Simulation;
  private readonly wisher: Wisher;
  private readonly gauges: GaugeCollector;
  private readonly maxima: MaximaKeeper;
  private readonly pictures: Picture[] = [];
  private actedUpTo = -Infinity;
  private displaced = 0;
  private framesSent = 0;
  private reportedAt = 0;

  constructor(
    private readonly input: RunInput,
    private readonly leader: Leader<Message>,
  ) {
    const plan = (this.plan = input.plan);
    const mesh = (this.mesh = leader.mesh);
    this.wisher = new Wisher(plan, mesh);
    this.gauges = new GaugeCollector(input.gauges, plan.gauges, mesh);
    this.maxima = new MaximaKeeper(plan.maxima, mesh, VISIT.flushPeaks);
    const settings = {
      cfl: plan.cfl,
      subcycling: plan.subcycling,
      settles: Boolean(leader.solver.settle),
    };
    this.simulation = new Simulation(mesh, leader.worker, settings, {
      retiring: (slots) => this.maxima.flush(slots),
      changed: (fresh) => {
        this.gauges.place();
        this.maxima.cover(fresh);
      },
      stepped: (level) => this.gauges.collect(level),
    });
  }

  run(): RunResult {
    const { simulation, mesh, plan, wisher, leader } = this;
    simulation.start(wisher.wishesAt(0, this.actedUpTo));
    this.meet(false);
    const firstStepAt = now();
    leader.startTiming();
    try {
      while (mesh.time < plan.end) {
        const sources = plan.water?.sources ?? [];
        const stops = [
          plan.end,
          wisher.nextChange(mesh.time),
          nextSnapshot(sources, mesh.time),
          this.nextFrame,
        ];
        // While the ground moves, it is brought up to date at every step of the finest level.
        const isMoving = sources.some((source) => movesBetween(source, mesh.time, mesh.time));
        simulation.advance(Math.min(...stops), isMoving);
        this.meet(true);
      }
      simulation.observe();
      this.gauges.collectAll();
    } finally {
      this.report();
    }
    leader.worker.stopwatch.switchTo(PHASE.output);
    this.maxima.flush(mesh.leaves);
    simulation.survey();
    const { clock, ledger, stepLimits, regrids, finestLevel, mostPatches } = simulation;
    return {
      checksum: mesh.checksum(),
      levels: [...clock.records],
      stepLimits: [...stepLimits],
      retakes: clock.retakes,
      regrids,
      finestLevel,
      mostPatches,
      meshBytes: mesh.allocator.peakBytes,
      displaced: this.displaced,
      ...ledger.close(),
      steppedDownAt: wisher.steppedDownAt,
      pictures: this.pictures,
      firstStepAt,
      lastStepAt: now(),
    };
  }

  /** All that happens when the levels meet. */
  private meet(mayCoarsen: boolean): void {
    const { simulation, mesh, plan, leader } = this;
    const { stopwatch } = leader.worker;
    const { time } = mesh;
    const hasMoved = this.moveGround();
    if (time === 0 || hasMoved) this.displaced = this.measureDisplaced();
    if (time < plan.end) {
      const ended = stopwatch.switchTo(PHASE.regrid);
      simulation.regrid(this.wisher.wishesAt(time, this.actedUpTo), mayCoarsen);
      stopwatch.switchTo(ended);
    }
    const ended = stopwatch.switchTo(PHASE.output);
    if (time === this.nextFrame) this.sendFrame();
    const due = Math.floor(((PICTURES - 1) * time) / plan.end);
    if (due >= this.pictures.length) this.takePicture();
    if (now() - this.reportedAt > REPORT_MILLISECONDS) this.report();
    stopwatch.switchTo(ended);
  }

  private moveGround(): boolean {
    const { mesh, plan } = this;
    const moving = (plan.water?.sources ?? []).filter((source) =>
      movesBetween(source, this.actedUpTo, mesh.time),
    );
    this.actedUpTo = mesh.time;
    if (moving.length === 0) return false;
    // Neighbours hold the moving ground in their ghost cells.
    const touched = moving.flatMap((source) => mesh.leavesIn(extentOf(source)));
    this.simulation.renewAuxiliary(mesh.withNeighbours(touched));
    return true;
  }

  private measureDisplaced(): number {
    const { mesh } = this;
    const sum = new Sum();
    mesh.visit(VISIT.displaced, mesh.leaves);
    for (const slot of mesh.leaves) sum.add(mesh.answer(slot));
    return sum.value;
  }

  private get nextFrame(): number {
    const { frames, end } = this.plan;
    if (!frames) return Infinity;
    const time = this.framesSent * frames.every;
    return time > end - 1e-9 * frames.every ? end : time;
  }

  private sendFrame(): void {
    const { framesInFlight } = this.input;
    for (let count; (count = Atomics.load(framesInFlight, 0)) >= MOST_FRAMES_IN_FLIGHT;) {
      this.leader.checkStopped();
      Atomics.wait(framesInFlight, 0, count, 100);
    }
    Atomics.add(framesInFlight, 0, 1);
    this.leader.post({ kind: 'frame', snapshot: takeSnapshot(this.mesh, this.framesSent++) });
  }

  /** Pictures are taken when the levels happen to meet, so that they never change the steps. */
  private takePicture(): void {
    const { mesh, pictures, plan } = this;
    mesh.visit(VISIT.picture, mesh.leaves, pictures.length);
    pictures.push({ time: mesh.time, patches: listPatches(mesh) });
    // An incoming wave has no one moment at which it has all been put in.
    if (plan.water?.waves.some(Boolean))
      this.displaced = Math.max(this.displaced, this.measureDisplaced());
  }

  private report(): void {
    const { mesh, leader, plan } = this;
    this.reportedAt = now();
    leader.post({ kind: 'gauges', rows: this.gauges.drain() });
    const advanced = this.simulation.clock.records.reduce(
      (sum, record) => sum + record.patchesAdvanced,
      0,
    );
    const progress = {
      time: mesh.time,
      end: plan.end,
      patches: mesh.leaves.length,
      finestLevel: mesh.levels.length - 1,
      cellUpdates: advanced * plan.domain.patch ** 2,
    };
    leader.post({ kind: 'progress', progress });
  }
}

/** Leads one run from its first mesh to its end: sources, regridding, records and checkpoints. */
import { PHASE } from '../../amr/jobs.js';
import { Sum } from '../../amr/ledger.js';
import type { Mesh } from '../../amr/mesh.js';
import { Simulation } from '../../amr/simulation.js';
import type { Leader } from '../../workers/script.js';
import { CheckpointSchedule } from '../checkpoint/schedule.js';
import { extentOf } from '../formats/grid.js';
import type { Plan } from '../plan/plan.js';
import { GaugeCollector } from '../records/gauges.js';
import { MaximaKeeper } from '../records/maxima.js';
import { takeSnapshot } from '../records/snapshot.js';
import { movesBetween, nextSnapshot } from '../surface/displacement.js';
import { Courier } from './courier.js';
import { SIGNAL, VISIT, type Message, type RunInput, type RunResult } from './messages.js';
import { PictureTaker } from './pictures.js';
import { joinMaps, restoreRun, saveRun, type RunState } from './saving.js';
import { Wisher } from './wishes.js';

const REPORT_MILLISECONDS = 100;

const now = (): number => performance.timeOrigin + performance.now();

export class Director {
  private readonly plan: Plan;
  private readonly mesh: Mesh;
  private readonly simulation: Simulation;
  private readonly wisher: Wisher;
  private readonly gauges: GaugeCollector;
  private readonly maxima: MaximaKeeper;
  private readonly album: PictureTaker;
  private readonly courier: Courier;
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
    this.album = new PictureTaker(input.overview, mesh, plan.end);
    this.courier = new Courier(leader, input.signals);
    const settings = {
      cfl: plan.cfl,
      subcycling: plan.subcycling,
      solver: leader.solver,
      parameters: plan.parameters,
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

  /** Returns nothing if it was asked to stop first. */
  run(): RunResult | undefined {
    const { simulation, mesh, wisher, leader, input } = this;
    const { checkpoint, end } = this.plan;
    const saved = input.resumeFrom ? this.restore(input.resumeFrom) : undefined;
    if (!saved) {
      simulation.start(wisher.wishesAt(0, this.actedUpTo));
      this.meet(false);
    }
    const schedule = new CheckpointSchedule(checkpoint, saved?.time, input.willResume);
    schedule.isShapedByEnd = saved?.end === end && Boolean(saved.isShapedByEnd);
    const firstStepAt = now();
    leader.startTiming();
    try {
      if (!this.advanceToEnd(schedule)) return undefined;
    } catch (error) {
      // The other ranks cannot be asked for theirs.
      if (mesh.peers.size === 1) this.courier.postGauges(this.gauges.drain(), input.gauges.width);
      throw error;
    }
    simulation.observe();
    this.gauges.collectAll();
    this.report();
    leader.worker.stopwatch.switchTo(PHASE.output);
    this.maxima.flush(mesh.leaves);
    joinMaps(input, mesh, this.album.pictures.length);
    simulation.survey();
    const meshBytes = Float64Array.of(mesh.allocator.peakBytes);
    mesh.peers.reduce(meshBytes, 'max');
    return {
      ...simulation.save(),
      ...simulation.ledger.close(),
      checksum: mesh.checksum(),
      meshBytes: meshBytes[0],
      displaced: this.displaced,
      steppedDownAt: wisher.steppedDownAt,
      pictures: this.album.pictures,
      firstStepAt,
      lastStepAt: now(),
    };
  }

  private advanceToEnd(schedule: CheckpointSchedule): boolean {
    const { simulation, mesh, plan, input } = this;
    const sources = plan.water?.sources ?? [];
    while (mesh.time < plan.end) {
      // A rank that owns nothing gives its crew no job, and would not hear of a failure.
      this.leader.checkStopped();
      // While the ground moves, it is brought up to date at every step of the finest level.
      const isMoving = sources.some((source) => movesBetween(source, mesh.time, mesh.time));
      const isReportDue = now() - this.reportedAt > REPORT_MILLISECONDS;
      // What goes by the wall clock, or by a signal, is done by all ranks if any calls for it.
      const calls = Float64Array.of(
        Atomics.load(input.signals, SIGNAL.stop),
        +schedule.isOverdue,
        +isReportDue,
      );
      mesh.peers.reduce(calls, 'max');
      const [mustStop, isOverdue, mustReport] = calls;
      const stop = Math.min(
        plan.end,
        this.wisher.nextChange(mesh.time),
        nextSnapshot(sources, mesh.time),
        this.nextFrame,
      );
      const saves = schedule.isDue(
        mesh.time,
        mustStop + isOverdue > 0,
        () => stop === plan.end && simulation.feels(stop, isMoving),
      );
      if (mustReport || saves || mustStop) this.report();
      if (saves) {
        this.save(schedule.isShapedByEnd);
        schedule.taken(mesh.time);
      }
      if (mustStop) return false;
      simulation.advance(stop, isMoving);
      this.meet(true);
    }
    return true;
  }

  /** All that happens when the levels meet. */
  private meet(mayCoarsen: boolean): void {
    const { simulation, mesh, plan } = this;
    const { stopwatch } = this.leader.worker;
    const { time } = mesh;
    const ended = stopwatch.switchTo(PHASE.regrid);
    if (this.moveGround() || time === 0) this.displaced = this.measureDisplaced();
    if (time < plan.end) simulation.regrid(this.wisher.wishesAt(time, this.actedUpTo), mayCoarsen);
    stopwatch.switchTo(PHASE.output);
    if (time === this.nextFrame) {
      const snapshot = takeSnapshot(mesh, this.framesSent++);
      if (snapshot) this.courier.send({ kind: 'frame', snapshot });
    }
    // An incoming wave has no one moment at which it has all been put in.
    if (this.album.take() && plan.water?.waves.some(Boolean)) {
      this.displaced = Math.max(this.displaced, this.measureDisplaced());
    }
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
    const near = mesh.withNeighbours(touched);
    // On the globe, a cell's mean takes in a little of the ground beyond it.
    this.simulation.renewAuxiliary(mesh.geometry.mapping ? mesh.withNeighbours(near) : near);
    return true;
  }

  private measureDisplaced(): number {
    const { mesh } = this;
    const sum = new Sum();
    mesh.visit(VISIT.displaced, mesh.leaves, 0, 'ask');
    for (const slot of mesh.leaves) sum.add(mesh.answer(slot));
    return sum.value;
  }

  private get nextFrame(): number {
    const { frames, end } = this.plan;
    if (!frames) return Infinity;
    const time = this.framesSent * frames.every;
    return time > end - 1e-9 * frames.every ? end : time;
  }

  private report(): void {
    const { mesh, courier, plan } = this;
    this.reportedAt = now();
    courier.postGauges(this.gauges.drain(), this.input.gauges.width);
    const advanced = this.simulation.clock
      .totals()
      .reduce((sum, record) => sum + record.patchesAdvanced, 0);
    const progress = {
      time: mesh.time,
      end: plan.end,
      patches: mesh.leaves.length,
      finestLevel: mesh.levels.length - 1,
      cellUpdates: advanced * plan.domain.patch ** 2,
    };
    courier.post({ kind: 'progress', progress });
  }

  private save(isShapedByEnd: boolean): void {
    const { stopwatch } = this.leader.worker;
    const ended = stopwatch.switchTo(PHASE.output);
    saveRun(this.input, this.mesh, this.courier, {
      time: this.mesh.time,
      end: this.plan.end,
      isShapedByEnd,
      displaced: this.displaced,
      framesSent: this.framesSent,
      steppedDownAt: this.wisher.steppedDownAt.map((time) => time ?? null),
      pictures: this.album.pictures,
      simulation: this.simulation.save(),
    });
    stopwatch.switchTo(ended);
  }

  private restore(path: string): RunState {
    const saved = restoreRun(this.input, this.mesh, path);
    this.actedUpTo = saved.time;
    this.simulation.restore(saved.simulation);
    this.displaced = saved.displaced;
    this.framesSent = saved.framesSent;
    saved.steppedDownAt.forEach((time, grid) => time !== null && this.wisher.stepDown(grid, time));
    this.album.adopt(saved.pictures);
    return saved;
  }
}

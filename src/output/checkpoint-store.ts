/** The checkpoints of one output folder: finding the one to resume from, and adding new ones. */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bytesOf, CheckpointDraft, readRecords, soundFormat } from '../checkpoint/file.js';
import {
  CHECKPOINT_FORMAT,
  piecesOfMap,
  type Header,
  type StoredOutputs,
  type StoredRun,
} from '../checkpoint/format.js';
import { changesBetween, identityOf, type Identity } from '../checkpoint/identity.js';
import { InputError } from '../errors.js';
import type { Model } from '../model/model.js';
import type { Plan } from '../plan/plan.js';
import { filesOfRuns, type OutputFolder } from './folder.js';

const DRAFT = 'checkpoints/draft';
const NUMBERED = /^checkpoints\/(\d+)\.checkpoint$/;
/** A new run will not sweep away more unfinished work than this, in seconds of wall time. */
const WORTH_PROTECTING = 600;

export const isWholeCheckpoint = (file: string): boolean => NUMBERED.test(file);
export const isCheckpointFile = (file: string): boolean => file === DRAFT || NUMBERED.test(file);

export interface Found {
  path: string;
  header: Header;
}

function headerOf(path: string): Header {
  const [header] = readRecords(path);
  return header as Header;
}

/** The edition of the run that a folder holds, if it has a checkpoint to resume from. */
export function editionIn(folder: string): number | undefined {
  const paths = [...filesOfRuns(folder)]
    .filter(isWholeCheckpoint)
    .map((file) => join(folder, file));
  const sound = paths.find((path) => existsSync(path) && soundFormat(path) === CHECKPOINT_FORMAT);
  return sound === undefined ? undefined : (headerOf(sound).edition ?? 1);
}

export class CheckpointStore {
  /** The time of the newest, if there is one. */
  latest?: number;
  private draft?: CheckpointDraft;
  private drafted?: Header;
  /** The newest that can serve a later end exactly. */
  private unshaped?: string;
  private knownIdentity?: Identity;
  private earlierSeconds = 0;

  constructor(
    private readonly folder: OutputFolder,
    private readonly plan: Plan,
    private readonly model: Model,
    private readonly startedAt: number,
  ) {}

  /**
   * The newest sound checkpoint; for a later end, the newest that the old end did not shape. Those
   * passed over are removed, with a warning if they are damaged.
   */
  find(warn: (warning: string) => void): Found | undefined {
    const damaged: string[] = [];
    const sound: Found[] = [];
    for (const { path } of this.list()) {
      const format = soundFormat(path);
      if (format === undefined) {
        if (sound.length === 0) damaged.push(path);
        continue;
      }
      if (format > CHECKPOINT_FORMAT) {
        const problem = `has format ${format}, and this release reads up to ${CHECKPOINT_FORMAT}`;
        throw new InputError(problem, { file: path }, 'Resume it with the release that wrote it.');
      }
      const header = headerOf(path);
      this.refuseChanges({ path, header });
      sound.push({ path, header });
      if (!header.isShapedByEnd) break;
    }
    const unshaped = sound.find(({ header }) => !header.isShapedByEnd);
    const isExtended = sound.length > 0 && this.plan.end > sound[0].header.end;
    const found: Found | undefined = (isExtended && unshaped) || sound[0];
    this.unshaped = unshaped?.path;
    for (const { path } of sound.slice(0, sound.indexOf(found))) rmSync(path);
    if (isExtended && !unshaped) {
      warn(
        `${found.path} has steps fitted to the old end, so the result will differ slightly from that of an unbroken run.`,
      );
    }
    const instead = found
      ? `resumes from the one before, at t = ${found.header.time} s`
      : 'starts afresh';
    for (const path of damaged) {
      warn(`${path} is damaged, so the run ${instead}.`);
      rmSync(path);
    }
    this.latest = found?.header.time;
    this.earlierSeconds = found?.header.wallSeconds ?? 0;
    return found;
  }

  /** For a run without `resume`, which would clear the folder. */
  protectUnfinished(): void {
    const { folder } = this;
    const newest = folder.has('report.html')
      ? undefined
      : this.list().find(({ path }) => soundFormat(path) === CHECKPOINT_FORMAT);
    const header = newest && headerOf(newest.path);
    if (!header || header.wallSeconds < WORTH_PROTECTING) return;
    throw new InputError(
      `holds an unfinished run, saved at t = ${header.time} s after ${Math.round(header.wallSeconds / 60)} minutes of work`,
      { file: folder.path },
      'Add --resume to go on with it, choose another folder with --out, or delete its checkpoints.',
    );
  }

  begin(saved: StoredRun, maps: Float32Array[], outputs: StoredOutputs): void {
    const header: Header = {
      time: saved.time,
      end: saved.end,
      isShapedByEnd: saved.isShapedByEnd,
      wallSeconds:
        this.earlierSeconds + (performance.timeOrigin + performance.now() - this.startedAt) / 1000,
      edition: this.plan.edition,
      fingerprint: this.identity,
      outputs,
    };
    const draft = (this.draft = new CheckpointDraft(this.folder.claim(DRAFT)));
    this.drafted = header;
    draft.add(header);
    draft.add(saved);
    for (const piece of maps.flatMap(piecesOfMap)) draft.add(bytesOf(piece));
  }

  addPatches(values: Float64Array): void {
    this.draft?.add(bytesOf(values));
  }

  /** The one before it is kept, in case this one is ever damaged. */
  commit(): void {
    const [newest, ...older] = this.list();
    const name = String((newest?.number ?? 0) + 1).padStart(6, '0');
    const path = this.folder.claim(`checkpoints/${name}.checkpoint`);
    this.draft?.publish(path);
    this.draft = undefined;
    this.latest = this.drafted?.time;
    if (!this.drafted?.isShapedByEnd) this.unshaped = path;
    for (const old of older) if (old.path !== this.unshaped) rmSync(old.path, { force: true });
  }

  close(): void {
    this.draft?.discard();
  }

  /** Digesting the DEMs takes time, so it waits until a checkpoint needs it. */
  private get identity(): Identity {
    return (this.knownIdentity ??= identityOf(this.plan, this.model.caseData(this.plan.data)));
  }

  /** The newest first. */
  private list(): { number: number; path: string }[] {
    const { folder } = this;
    return folder.files
      .filter((file) => NUMBERED.test(file) && folder.has(file))
      .map((file) => ({ number: Number(NUMBERED.exec(file)?.[1]), path: join(folder.path, file) }))
      .sort((a, b) => b.number - a.number);
  }

  private refuseChanges({ path, header }: Found): void {
    const { plan } = this;
    const changes = changesBetween(header.fingerprint, this.identity);
    if (plan.end < header.end)
      changes.push(`time.end was ${header.end}, and is now earlier, ${plan.end}`);
    if (changes.length === 0) return;
    throw new InputError(
      `cannot be resumed, because ${changes.join('; ')}`,
      { file: path },
      'Only a later end and more gauges are allowed. Undo the change, or start afresh in another folder.',
    );
  }
}

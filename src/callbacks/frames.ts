/** Sends a snapshot of the mesh to the caller's thread at even times, and at the end. */
import {
  takeSnapshot,
  type Callback,
  type SavedCallback,
  type Simulation,
} from '../../amr/index.js';
import type { StoredCallbacks } from '../checkpoint/format.js';
import type { Plan } from '../plan/plan.js';
import type { OutputChannel } from './channel.js';

export class FrameRecorder implements Callback {
  private framesSent = 0;

  constructor(
    private readonly plan: Pick<Plan, 'frames' | 'end'>,
    private readonly channel: OutputChannel,
  ) {}

  nextTime(): number {
    const { frames, end } = this.plan;
    if (!frames) return Infinity;
    const time = this.framesSent * frames.every;
    return time > end - 1e-9 * frames.every ? end : time;
  }

  record({ mesh }: Simulation): void {
    if (mesh.time !== this.nextTime()) return;
    const snapshot = takeSnapshot(mesh, this.framesSent++);
    if (snapshot) this.channel.send({ kind: 'frame', snapshot });
  }

  save(): SavedCallback {
    return { state: { framesSent: this.framesSent } };
  }

  restore({ framesSent }: StoredCallbacks): void {
    this.framesSent = framesSent;
  }
}

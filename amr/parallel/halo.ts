/**
 * Keeps a rank's copies of the patches round its own up to date. Only the strips that face it are
 * sent, and all those for one rank go in one message.
 */
import { moveCells, stripsOf, type Rectangle } from '../patch/copy.js';
import { GHOSTS, registerWords } from '../patch/layout.js';
import type { Message, Communicator } from './communicator.js';
import { isSeam } from '../stepping/registers.js';
import { COARSER, DIRECTIONS, SIDE_DIRECTIONS, type Storage } from '../patch/storage.js';

/** Two ghost layers are averaged from four layers of a finer patch. */
const DEPTH = 2 * GHOSTS;
/** For each corner direction, its two sides. */
const CORNERS = [
  [0, 0, 2],
  [2, 1, 2],
  [6, 0, 3],
  [8, 1, 3],
] as const;

/** A patch, and as bits the sides of it that another rank needs. */
export interface Facing {
  slot: number;
  rank: number;
  sides: number;
}

export function sidesFacing(
  { neighbours }: Storage,
  owner: Int32Array,
  slot: number,
  rank: number,
): number {
  const touches = (direction: number): boolean => {
    const at = 2 * (DIRECTIONS * slot + direction);
    return owner[neighbours[at]] === rank || owner[neighbours[at + 1]] === rank;
  };
  let sides = 0;
  SIDE_DIRECTIONS.forEach((direction, side) => (sides |= touches(direction) ? 1 << side : 0));
  for (const [direction, first, second] of CORNERS) {
    if (!(sides & ((1 << first) | (1 << second))) && touches(direction)) sides |= 1 << second;
  }
  return sides;
}

interface Channel extends Message {
  patches: Facing[];
}

/** One exchange that is repeated until the mesh changes. */
export class Exchange {
  private readonly outgoing: Channel[];
  private readonly incoming: Channel[];
  private readonly strips: Rectangle[];
  private written?: number;

  /** After a step, it carries the state that the step wrote, and the registers that others reflux. */
  constructor(
    private readonly storage: Storage,
    private readonly communicator: Communicator,
    sent: Facing[],
    received: Facing[],
    private readonly isAfterStep: boolean,
  ) {
    this.strips = stripsOf(storage.layout.size, DEPTH);
    this.outgoing = this.channels(sent);
    this.incoming = this.channels(received);
  }

  /** `written` is the buffer that a stage wrote; by default, the older after a step and else the newer. */
  start(written?: number): void {
    this.written = written;
    for (const channel of this.outgoing) this.move(channel, 'out');
    this.communicator.post(this.outgoing, this.incoming);
  }

  finish(): void {
    this.communicator.wait();
    for (const channel of this.incoming) this.move(channel, 'in');
  }

  private channels(facings: Facing[]): Channel[] {
    const { size, fields, conserved } = this.storage.layout;
    return [...new Set(facings.map(({ rank }) => rank))].map((rank) => {
      const patches = facings.filter((facing) => facing.rank === rank);
      let length = patches.length;
      for (const { slot, sides } of patches) {
        for (let side = 0; side < 4; side++) {
          if (!(sides & (1 << side))) continue;
          length +=
            size *
            (DEPTH * fields.length + (this.hasRegister(slot, side) ? 2 * conserved.length : 0));
        }
      }
      return { rank, patches, values: new Float64Array(length) };
    });
  }

  private hasRegister(slot: number, side: number): boolean {
    return (
      this.isAfterStep &&
      (this.storage.contact[DIRECTIONS * slot + SIDE_DIRECTIONS[side]] === COARSER ||
        isSeam(this.storage, slot, side))
    );
  }

  private move({ patches, values }: Channel, way: 'out' | 'in'): void {
    const { storage } = this;
    const { layout, quiet, newer, level } = storage;
    const { size, fields, conserved } = layout;
    let at = 0;
    for (const { slot, sides } of patches) {
      const buffer = newer[level[slot]] ^ (this.isAfterStep ? 1 : 0);
      if (way === 'out') values[at++] = quiet[2 * slot + buffer];
      else quiet[2 * slot + buffer] = values[at++];
      for (let side = 0; side < 4; side++) {
        if (!(sides & (1 << side))) continue;
        at = moveCells(
          storage,
          storage.buffer(slot, this.written ?? buffer),
          fields.length,
          this.strips[side],
          values,
          at,
          way,
        );
        if (!this.hasRegister(slot, side)) continue;
        for (let k = 0; k < 2 * conserved.length; k++) {
          const register =
            storage.registers(slot) +
            (k & 1) * registerWords(layout) +
            (4 * (k >> 1) + side) * size;
          at = moveCells(storage, register, 1, [0, size, 0, 1], values, at, way);
        }
      }
    }
  }
}

/** What the mesh needs to know about one run, beyond its solver. */
import type { Patch } from './view.js';

/**
 * Each thread has its own copy, and the threads call theirs for different patches at once. So a
 * method may write only what belongs to the patch that it is given.
 */
export interface Problem {
  /**
   * Writes the auxiliary fields, ghosts included. A cell's values must not depend on the patch that
   * holds it, or two patches would see different fluxes through the face that they share.
   */
  aux?(patch: Patch, time: number): void;
  /** Writes the initial state of the interior. */
  initial(patch: Patch): void;
  /** Rewrites the ghosts of a `forced` side, corners included. They hold copies of the last cells inside. */
  boundary?(patch: Patch, side: number, time: number): void;
  /**
   * The same for an `open` side. Resting patches along it are skipped, so ghosts that leave a patch
   * at rest must do so at any time.
   */
  openSide?(patch: Patch, side: number, time: number): void;
  /** Adjusts the state after `aux` has changed with time. `before` is the address of the old fields. */
  auxChanged?(patch: Patch, before: number): void;
}

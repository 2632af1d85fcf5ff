/** The pictures of the report's animation. They are taken when the levels happen to meet. */
import type { Mesh } from '../../amr/mesh.js';
import { PICTURES, type Overview } from '../records/overview.js';
import { listPatches } from '../records/snapshot.js';
import { VISIT, type Picture } from './messages.js';

export class PictureTaker {
  readonly pictures: Picture[] = [];

  constructor(
    private readonly overview: Overview,
    private readonly mesh: Mesh,
    private readonly end: number,
  ) {}

  /** Returns whether one was due. */
  take(): boolean {
    const { mesh, pictures } = this;
    if (!this.isDueAt(mesh.time)) return false;
    mesh.visit(VISIT.picture, mesh.leaves, pictures.length);
    pictures.push({ time: mesh.time, patches: listPatches(mesh) });
    return true;
  }

  /** Takes over the pictures of an earlier run, whose end may have been sooner. */
  adopt(earlier: Picture[]): void {
    const { picture, pictures: values } = this.overview;
    const pixels = picture.columns * picture.rows;
    earlier.forEach((taken, index) => {
      if (!this.isDueAt(taken.time)) return;
      values.copyWithin(this.pictures.length * pixels, index * pixels, (index + 1) * pixels);
      this.pictures.push(taken);
    });
    values.fill(0, this.pictures.length * pixels, earlier.length * pixels);
  }

  private isDueAt(time: number): boolean {
    return Math.floor(((PICTURES - 1) * time) / this.end) >= this.pictures.length;
  }
}

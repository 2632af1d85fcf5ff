/** Writes each snapshot in every format that the case asks for. */
import type { Geometry, Snapshot } from '../../../amr/index.js';
import type { Variables } from '../../model/variables.js';
import type { FrameFormat, Plan } from '../../plan/plan.js';
import type { OutputFolder } from '../folder.js';
import { FORT_FILES, fortWriter } from '../geoclaw/fort.js';
import type { FrameWriter } from './cells.js';
import { FIXED_GRID_FILES, fixedGridWriter } from './fixed-grid.js';
import { VTK_FILES, vtkWriter } from './vtk.js';

const FILES: Record<FrameFormat, RegExp> = {
  netcdf: FIXED_GRID_FILES,
  vtk: VTK_FILES,
  geoclaw: FORT_FILES,
};

export function isFrameFile({ frames }: Plan, file: string): boolean {
  return frames?.formats.some((format) => FILES[format].test(file)) ?? false;
}

export class FrameFiles {
  private readonly writers: FrameWriter[] = [];

  constructor(
    plan: Plan,
    private readonly variables: Variables,
    geometry: Geometry,
    folder: OutputFolder,
  ) {
    const { frames, name } = plan;
    if (!frames) return;
    const start: Record<FrameFormat, () => FrameWriter> = {
      netcdf: () => fixedGridWriter(name, frames.cells, geometry, folder),
      vtk: () => vtkWriter(geometry, folder),
      geoclaw: () => fortWriter(geometry, folder),
    };
    this.writers = frames.formats.map((format) => start[format]());
  }

  write(snapshot: Snapshot): void {
    for (const writer of this.writers) writer.write(snapshot, this.variables);
  }

  close(): void {
    for (const writer of this.writers.splice(0)) writer.close?.();
  }
}

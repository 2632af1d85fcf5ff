/** Writes each maxima grid as NetCDF and as GeoTIFFs, with whatever text its model adds. */
import type { Geometry } from '../../amr/index.js';
import { writeGeoTiff } from '../formats/writers/geotiff.js';
import { writeNetcdf, type Raster } from '../formats/writers/netcdf.js';
import type { VariableDescription } from '../formats/writers/raster.js';
import { latticeOf } from '../grids/pixels.js';
import { maximaStem, type FinishedMaxima } from '../model/presentation.js';
import type { MaximaPlan } from '../model/settings.js';
import { writePieces } from './chunked-file.js';
import type { OutputFolder } from './folder.js';

const tiffFile = (name: string, variable: string): string => `${maximaStem(name)}_${variable}.tif`;

export function maximaFiles(name: string, variables: VariableDescription[]): string[] {
  return [`${maximaStem(name)}.nc`, ...variables.map((variable) => tiffFile(name, variable.name))];
}

export function writeMaxima(
  plans: MaximaPlan[],
  variables: VariableDescription[],
  { grids, files }: FinishedMaxima,
  geometry: Geometry,
  folder: OutputFolder,
): void {
  plans.forEach(({ name, cells }, index) => {
    const raster: Raster = {
      title: name,
      lattice: latticeOf(cells, geometry),
      geographic: geometry.domain.radius !== undefined,
      attributes: { level: cells.level },
      variables: variables.map((variable, k) => ({ ...variable, values: grids[index].values[k] })),
    };
    writeNetcdf(folder.claim(`${maximaStem(name)}.nc`), raster);
    for (const variable of variables)
      writeGeoTiff(folder.claim(tiffFile(name, variable.name)), raster, variable.name);
  });
  for (const { file, pieces } of files) writePieces(folder.claim(file), pieces);
}

/** Updates a solver's uniform fields: reads its probes, and writes the new values into every cell. */
import type { Parameters, Sample } from '../api/cell.js';

import type { Mesh } from '../simulation/mesh.js';
import type { Uniform } from '../api/solver.js';

function sampleAt(mesh: Mesh, x: number, y: number): Sample {
  const { words, layout } = mesh.storage;
  const { fields, auxiliary, size, stride, plane } = layout;
  const slot = mesh.locate(x, y);
  const values = new Float64Array(fields.length + auxiliary.length).fill(-Infinity);
  if (mesh.owns(slot)) {
    const { level, column, row, state, aux } = mesh.patch(slot);
    const [u, v] = mesh.geometry.indexOf(level, x, y);
    const [i, j] = [u - column, v - row].map((at) =>
      Math.min(Math.max(Math.floor(at), 0), size - 1),
    );
    fields.forEach((_, k) => (values[k] = words[state + k * plane + j * stride + i]));
    auxiliary.forEach(
      (_, k) => (values[fields.length + k] = words[aux + k * plane + j * stride + i]),
    );
  }
  mesh.communicator.reduce(values, 'max');
  const record = (names: readonly string[], first: number): Sample['state'] =>
    Object.fromEntries(names.map((name, k) => [name, values[first + k]]));
  return { state: record(fields, 0), aux: record(auxiliary, fields.length) };
}

export function updateUniform(
  mesh: Mesh,
  uniform: Uniform,
  parameters: Parameters,
  time: number,
): void {
  const { layout } = mesh;
  const cells = uniform.probes(parameters).map(({ x, y, di = 0, dj = 0 }) => {
    if (di === 0 && dj === 0) return sampleAt(mesh, x, y);
    const { geometry } = mesh;
    if (geometry.mapping) throw new Error('uniform.probes may give di and dj only on a rectangle');
    const level = mesh.levelOf(mesh.locate(x, y));
    return sampleAt(mesh, x + di * geometry.dx(level), y + dj * geometry.dy(level));
  });
  for (const [name, value] of Object.entries(uniform.update(cells, parameters, time))) {
    if (!layout.fields.includes(name) || !Number.isFinite(value))
      throw new Error(
        `uniform.update must give numbers for fields, but gave ${value} for "${name}"`,
      );
    const args = { field: layout.fields.indexOf(name), value: value as number };
    mesh.runHere('setField', mesh.distribution.held(mesh.leaves), args);
  }
}

import { expect, test, vi } from 'vitest';
import { Geometry } from '#amr/geometry/geometry';
import { customBoundary } from '#src/model/custom-boundary';
import { unitSquare } from '../../support/mesh.js';

test("a ghost's place is worked out once, and again when its slot holds another patch", () => {
  const geometry = new Geometry(unitSquare('forced'));
  const placed = vi.spyOn(geometry, 'y');
  const boundary = ({ y, time, mirrored }) => ({ 'a "b"': y + time + mirrored['a "b"'] });
  const fill = customBoundary({ fields: ['a "b"'], boundary }, {}, geometry);
  const words = new Float64Array(144).fill(10);
  const patch = {
    words,
    state: 26,
    plane: 144,
    stride: 12,
    columns: 8,
    slot: 3,
    level: 1,
    column: 0,
    row: 0,
  };
  fill(patch, 0, 1);
  placed.mockClear();
  fill(patch, 0, 2);
  expect(placed).not.toHaveBeenCalled();
  expect(words[25]).toBe(1 / 32 + 2 + 10);
  fill({ ...patch, row: 8 }, 0, 2);
  expect(words[25]).toBe(17 / 32 + 2 + 10);
});

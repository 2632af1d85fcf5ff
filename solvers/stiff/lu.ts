/** Gaussian elimination with partial pivoting, for the few species of one cell. */

export type Matrix = number[][];

/** Factors I - scale × J, and returns its solver. If it is singular, solutions are not finite. */
export function shiftedSolver(jacobian: Matrix, scale: number): (right: number[]) => number[] {
  const size = jacobian.length;
  const rows = jacobian.map((row, i) => row.map((entry, j) => +(i === j) - scale * entry));
  const order = rows.map((_, i) => i);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    if (pivot > k) {
      [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
      [order[k], order[pivot]] = [order[pivot], order[k]];
    }
    for (let i = k + 1; i < size; i++) {
      const factor = (rows[i][k] /= rows[k][k]);
      for (let j = k + 1; j < size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return (right) => {
    const x = order.map((i) => right[i]);
    for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}

export interface CellLocation {
  level: number;
  x: number;
  y: number;
}

/** The solution cannot be carried on from some time and place. */
export class NumericalFailure extends Error {
  override readonly name = 'NumericalFailure';

  constructor(what: string, time: number, { level, x, y }: CellLocation, options?: ErrorOptions) {
    const brief = (value: number): number => Number(value.toPrecision(8));
    super(
      `${what} at t = ${brief(Math.max(time, 0))} s near (${brief(x)}, ${brief(y)}), level ${level}`,
      options,
    );
  }
}

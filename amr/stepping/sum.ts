/** Neumaier's compensated sum. */
export class Sum {
  constructor(
    public total = 0,
    public lost = 0,
  ) {}

  add(term: number): void {
    const total = this.total + term;
    const termIsSmaller = Math.abs(this.total) >= Math.abs(term);
    this.lost += termIsSmaller ? this.total - total + term : term - total + this.total;
    this.total = total;
  }

  get value(): number {
    return this.total + this.lost;
  }
}

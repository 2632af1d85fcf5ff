/** Follows each conserved field: every cause of change is summed where it happens. */
import { sourceTally } from '../patch/layout.js';
import type { Mesh } from '../simulation/mesh.js';
import { accountEntries } from '../patch/record.js';
import type { Slots } from '../patch/storage.js';
import { Sum } from './sum.js';

export interface Balance {
  initial: number;
  final: number;
  boundary: number;
  source: number;
  regridding: number;
  refluxing: number;
}

export interface SavedLedger {
  initial: number[];
  sums: [total: number, lost: number][];
}

type Cause = 'source' | 'regridding';

export class Ledger {
  private initial: number[] = [];
  /** In the order of a patch's accounts. */
  private readonly accounts: Sum[];
  private readonly causes: Record<Cause, Sum[]>;

  constructor(private readonly mesh: Mesh) {
    const { accountCount, layout } = mesh.storage;
    const sums = (length: number): Sum[] => Array.from({ length }, () => new Sum());
    this.accounts = sums(accountCount);
    const count = layout.conserved.length;
    this.causes = { source: sums(count), regridding: sums(count) };
  }

  /** Takes the measured mesh as the starting point. */
  open(): void {
    this.initial = this.content(this.mesh.leaves);
  }

  /** Books the measured content of some patches as gained (+1) or lost (-1). */
  book(cause: Cause, slots: Iterable<number>, sign: 1 | -1): void {
    this.content(slots).forEach((amount, k) => this.causes[cause][k].add(sign * amount));
  }

  /** Moves some patches' accounts into the ledger. Their last step must have been accepted. */
  collect(slots: Slots): void {
    const { storage, distribution } = this.mesh;
    distribution.share(slots, accountEntries(storage));
    const { accounts, accountCount } = storage;
    for (const slot of slots) {
      const first = storage.accountsOf(slot);
      for (let k = 0; k < 2 * accountCount; k++) {
        this.accounts[k % accountCount].add(accounts[first + k]);
        accounts[first + k] = 0;
      }
    }
  }

  /** The balance of each conserved field, and the solver's tallies, for the measured mesh. */
  close(): { balances: Record<string, Balance>; tallies: Record<string, number> } {
    const { leaves, storage } = this.mesh;
    const { conserved, tallies } = storage.layout;
    this.collect(leaves);
    const final = this.content(leaves);
    const totals = Object.fromEntries(
      tallies.map((name, k) => [name, this.accounts[2 * conserved.length + k].value]),
    );
    const balance = (k: number): Balance => ({
      initial: this.initial[k],
      final: final[k],
      boundary: this.accounts[k].value,
      source: this.causes.source[k].value + (totals[sourceTally(conserved[k])] ?? 0),
      regridding: this.causes.regridding[k].value,
      refluxing: this.accounts[conserved.length + k].value,
    });
    return {
      balances: Object.fromEntries(conserved.map((name, k) => [name, balance(k)])),
      tallies: Object.fromEntries(
        Object.entries(totals).filter(([name]) => !conserved.map(sourceTally).includes(name)),
      ),
    };
  }

  save(): SavedLedger {
    return { initial: this.initial, sums: this.sums.map(({ total, lost }) => [total, lost]) };
  }

  restore({ initial, sums }: SavedLedger): void {
    this.initial = initial;
    this.sums.forEach((sum, k) => ([sum.total, sum.lost] = sums[k]));
  }

  private get sums(): Sum[] {
    return [...this.accounts, ...this.causes.source, ...this.causes.regridding];
  }

  private content(slots: Iterable<number>): number[] {
    const { content, layout } = this.mesh.storage;
    return layout.conserved.map((_, k) => {
      const sum = new Sum();
      for (const slot of slots) sum.add(content[layout.conserved.length * slot + k]);
      return sum.value;
    });
  }
}

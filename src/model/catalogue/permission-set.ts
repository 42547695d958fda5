/**
 * An immutable set of permissions, one bit each. The catalogue says which bit is which. Words of 32 bits that are empty
 * are left out, so a set costs what it holds, however many permissions the tenant has.
 */
export class PermissionSet {
  static readonly EMPTY = new PermissionSet([]);

  // A Bloom filter: the bits folded into one word in three ways. It answers most checks without a search.
  private readonly columns: number = 0;
  private readonly rows: number = 0;
  private readonly diagonals: number = 0;

  /** Each word follows its place, and places rise. */
  private constructor(private readonly pairs: readonly number[]) {
    for (let i = 0; i < pairs.length; i += 2) {
      const place = pairs[i] ?? 0;
      const word = pairs[i + 1] ?? 0;
      this.columns |= word;
      this.rows |= 1 << place;
      this.diagonals |= (word << place) | (word >>> -place);
    }
  }

  static of(bits: readonly number[]): PermissionSet {
    const pairs: number[] = [];
    for (const bit of bits.length > 1 ? Int32Array.from(bits).sort() : bits) {
      if (pairs.at(-2) !== bit >>> 5) pairs.push(bit >>> 5, 0);
      pairs.push((pairs.pop() ?? 0) | (1 << bit));
    }
    return PermissionSet.from(pairs);
  }

  static union(sets: readonly PermissionSet[]): PermissionSet {
    return sets.reduce((all, set) => all.plus(set), PermissionSet.EMPTY);
  }

  /** The copy has no room to spare, as a list that has grown does. */
  private static from(pairs: readonly number[]): PermissionSet {
    return pairs.length === 0 ? PermissionSet.EMPTY : new PermissionSet(pairs.slice());
  }

  get isEmpty(): boolean {
    return this.pairs.length === 0;
  }

  get size(): number {
    let size = 0;
    for (let i = 1; i < this.pairs.length; i += 2)
      for (let rest = this.pairs[i] ?? 0; rest !== 0; rest &= rest - 1) size++;
    return size;
  }

  has(bit: number): boolean {
    const place = bit >>> 5;
    const mayHave = (this.columns >> bit) & (this.rows >> place) & (this.diagonals >> (bit + place)) & 1;
    return mayHave === 1 && (this.wordAt(place) & (1 << bit)) !== 0;
  }

  within(other: PermissionSet): boolean {
    if (this === other) return true;
    const { pairs } = this;
    if (pairs.length > other.pairs.length) return false;
    for (let i = 0; i < pairs.length; i += 2)
      if (((pairs[i + 1] ?? 0) & ~other.wordAt(pairs[i] ?? 0)) !== 0) return false;
    return true;
  }

  meets(other: PermissionSet): boolean {
    const { pairs } = this;
    if (pairs.length > other.pairs.length) return other.meets(this);
    for (let i = 0; i < pairs.length; i += 2)
      if (((pairs[i + 1] ?? 0) & other.wordAt(pairs[i] ?? 0)) !== 0) return true;
    return false;
  }

  // The next three give back one of their operands where they can, so that equal sets share their bits.

  plus(other: PermissionSet): PermissionSet {
    if (other.within(this)) return this;
    return this.within(other) ? other : this.combine(other, (a, b) => a | b);
  }

  minus(other: PermissionSet): PermissionSet {
    return this.meets(other) ? this.combine(other, (a, b) => a & ~b) : this;
  }

  sharedWith(other: PermissionSet): PermissionSet {
    if (this.within(other)) return this;
    return other.within(this) ? other : this.combine(other, (a, b) => a & b);
  }

  /** In rising order. */
  bits(): number[] {
    const { pairs } = this;
    const bits: number[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const first = (pairs[i] ?? 0) * 32;
      for (let rest = pairs[i + 1] ?? 0; rest !== 0; rest &= rest - 1) bits.push(first + 31 - Math.clz32(rest & -rest));
    }
    return bits;
  }

  private wordAt(place: number): number {
    const { pairs } = this;
    if (pairs.length === 0) return 0;
    let at = 0;
    for (let count = pairs.length >> 1; count > 1; count -= count >> 1) {
      const stride = count & ~1;
      // A mask and no branch: the processor could not predict this one, and every check runs it.
      at += stride & (((pairs[at + stride] ?? 0) - place - 1) >> 31);
    }
    return pairs[at] === place ? (pairs[at + 1] ?? 0) : 0;
  }

  private combine({ pairs: theirs }: PermissionSet, join: (ours: number, theirs: number) => number): PermissionSet {
    const ours = this.pairs;
    const pairs: number[] = [];
    for (let i = 0, j = 0; i < ours.length || j < theirs.length;) {
      const [a, b] = [ours[i] ?? Infinity, theirs[j] ?? Infinity];
      const word = join(a <= b ? (ours[i + 1] ?? 0) : 0, b <= a ? (theirs[j + 1] ?? 0) : 0);
      if (word !== 0) pairs.push(Math.min(a, b) | 0, word);
      if (a <= b) i += 2;
      if (b <= a) j += 2;
    }
    return PermissionSet.from(pairs);
  }
}

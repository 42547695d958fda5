/** An immutable set of permissions, one bit each. The catalogue says which bit is which. */
export class PermissionSet {
  static readonly EMPTY = new PermissionSet(new Int32Array(0));

  private constructor(private readonly words: Int32Array) {}

  static of(bits: readonly number[]): PermissionSet {
    if (bits.length === 0) return PermissionSet.EMPTY;
    const words = new Int32Array((bits.reduce((a, b) => Math.max(a, b)) >>> 5) + 1);
    for (const bit of bits) words[bit >>> 5] = (words[bit >>> 5] ?? 0) | (1 << bit);
    return new PermissionSet(words);
  }

  static union(sets: readonly PermissionSet[]): PermissionSet {
    return sets.reduce((all, set) => all.plus(set), PermissionSet.EMPTY);
  }

  get isEmpty(): boolean {
    return this.words.every((word) => word === 0);
  }

  has(bit: number): boolean {
    return ((this.words[bit >>> 5] ?? 0) & (1 << bit)) !== 0;
  }

  within(other: PermissionSet): boolean {
    for (let i = 0; i < this.words.length; i++) if ((this.word(i) & ~other.word(i)) !== 0) return false;
    return true;
  }

  meets(other: PermissionSet): boolean {
    const length = Math.min(this.words.length, other.words.length);
    for (let i = 0; i < length; i++) if ((this.word(i) & other.word(i)) !== 0) return true;
    return false;
  }

  // The next three give back one of their operands where they can, so that equal sets share their bits.

  plus(other: PermissionSet): PermissionSet {
    if (other.within(this)) return this;
    if (this.within(other)) return other;
    const words = new Int32Array(Math.max(this.words.length, other.words.length));
    return new PermissionSet(words.map((_, i) => this.word(i) | other.word(i)));
  }

  minus(other: PermissionSet): PermissionSet {
    return this.meets(other) ? new PermissionSet(this.words.map((word, i) => word & ~other.word(i))) : this;
  }

  sharedWith(other: PermissionSet): PermissionSet {
    if (this.within(other)) return this;
    if (other.within(this)) return other;
    return new PermissionSet(this.words.map((word, i) => word & other.word(i)));
  }

  /** In rising order. */
  bits(): number[] {
    const bits: number[] = [];
    this.words.forEach((word, i) => {
      for (let rest = word; rest !== 0; rest &= rest - 1) bits.push(i * 32 + 31 - Math.clz32(rest & -rest));
    });
    return bits;
  }

  private word(i: number): number {
    return this.words[i] ?? 0;
  }
}

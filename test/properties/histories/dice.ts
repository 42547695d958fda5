/** Unfolds one number from fast-check into as many choices as a step needs. */
export class Dice {
  constructor(private state: number) {}

  /** In [0, 1). */
  roll() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(odds: number) {
    return this.roll() < odds;
  }

  /** Undefined if there is none. */
  one<T>(among: Iterable<T>): T {
    const list = [...among];
    return list[Math.floor(this.roll() * list.length)];
  }

  /** From one to `most`, each once. */
  some<T>(among: Iterable<T>, most = 2): T[] {
    return this.several(among, 1 + Math.floor(this.roll() * most));
  }

  several<T>(among: Iterable<T>, count: number): T[] {
    const left = [...among];
    return Array.from({ length: Math.min(count, left.length) }, () => left.splice(this.roll() * left.length, 1)[0]);
  }

  /** Nearly always one that is likely to succeed, if there is such a one. */
  mostly<T>(likely: Iterable<T>, all: Iterable<T>, odds = 0.92): T {
    return (this.chance(odds) ? this.one(likely) : undefined) ?? this.one(all);
  }

  maybe<T>(odds: number, value: T): T | undefined {
    return this.chance(odds) ? value : undefined;
  }
}

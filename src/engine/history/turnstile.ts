/** Lets only so many pieces of work run at once. The others wait in the order that they came. */
export class Turnstile {
  private readonly line: (() => void)[] = [];

  constructor(private free: number) {}

  get waiting(): number {
    return this.line.length;
  }

  async pass<T>(work: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.line.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.line.shift();
      if (next) next();
      else this.free++;
    }
  }
}

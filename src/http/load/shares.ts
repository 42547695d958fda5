/**
 * Something of which a server has only so much. Each holder may have half of what the others leave, so however much one
 * asks for, there is room for the next.
 */
export class Shares {
  total = 0;
  private readonly held = new Map<string, number>();

  constructor(private readonly limit: number) {}

  /** Whoever holds nothing may have any amount while there is room at all, so nothing is too large ever to get in. */
  hasRoom(holder: string, amount: number): boolean {
    const held = this.held.get(holder) ?? 0;
    return held === 0 ? this.total < this.limit : held + amount <= (this.limit - (this.total - held)) / 2;
  }

  holds(holder: string): boolean {
    return this.held.has(holder);
  }

  take(holder: string, amount: number): void {
    const held = (this.held.get(holder) ?? 0) + amount;
    this.total += amount;
    if (held === 0) this.held.delete(holder);
    else this.held.set(holder, held);
  }

  giveBack(holder: string, amount: number): void {
    this.take(holder, -amount);
  }
}

/** A cache that forgets its oldest entries once their weights add up to more than its capacity. */
export class Recent<Value> {
  private readonly entries = new Map<string, { value: Value; weight: number }>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    return this.entries.get(key)?.value;
  }

  keep(key: string, value: Value, weight: number): Value {
    this.forget(key);
    // One large entry must not push out all the others.
    if (weight > this.capacity / 10) return value;
    this.entries.set(key, { value, weight });
    this.weight += weight;
    for (const oldest of this.entries.keys()) {
      if (this.weight <= this.capacity) break;
      this.forget(oldest);
    }
    return value;
  }

  forget(key: string): void {
    this.weight -= this.entries.get(key)?.weight ?? 0;
    this.entries.delete(key);
  }
}

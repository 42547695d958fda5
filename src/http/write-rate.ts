const SECOND = 1_000;

/** A token bucket for each key: it holds one second's writes, and fills evenly. */
export class WriteRate {
  private readonly buckets = new Map<string, { writes: number; at: number }>();
  private sweptAt = 0;

  constructor(
    private readonly perSecond: number,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** Takes all of them or none. */
  allows(key: string, writes: number): boolean {
    const at = this.now();
    this.forgetFullBuckets(at);
    const bucket = this.buckets.get(key) ?? { writes: this.perSecond, at };
    const left = Math.min(this.perSecond, bucket.writes + ((at - bucket.at) * this.perSecond) / SECOND);
    if (writes > left) return false;
    this.buckets.set(key, { writes: left - writes, at });
    return true;
  }

  private forgetFullBuckets(now: number): void {
    if (now - this.sweptAt < SECOND) return;
    this.sweptAt = now;
    for (const [key, { at }] of this.buckets) if (now - at >= SECOND) this.buckets.delete(key);
  }
}

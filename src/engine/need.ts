/** Whether a tenant is still needed in memory. */
export class Need {
  private holders = 0;
  /** By `performance.now()`. */
  private until = -Infinity;

  constructor(
    /** Milliseconds for which a tenant stays after its last use. */
    private readonly maxIdle: number,
  ) {}

  get isOver(): boolean {
    return this.holders === 0 && performance.now() > this.until;
  }

  /** Notes a use. One that is unlikely to be followed by others can keep the tenant for less than the usual time. */
  renew(atMost = Infinity): void {
    this.until = Math.max(this.until, performance.now() + Math.min(this.maxIdle, atMost));
  }

  /** Gives the release, which does nothing the second time. */
  hold(): () => void {
    let isHeld = true;
    this.holders++;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.holders--;
      this.renew();
    };
  }
}

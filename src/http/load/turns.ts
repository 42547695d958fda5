/** Milliseconds of one round of the event loop in which requests are begun. The rest wait for a later round. */
const ROUND = { least: 10, most: 100 };
/** A round counts for at most so many milliseconds of waiting, so that one long pause is not taken for overload. */
const LONGEST_COUNTED = 250;

export interface Waiter {
  /** Its work must follow at once, or in promises that wait for nothing else. */
  begin(): void;
  giveUp(): void;
}

interface Place {
  readonly waiter: Waiter;
  readonly since: number;
  next?: Place;
}

interface Line {
  readonly tenant: string;
  first: Place;
  last: Place;
  /** Milliseconds of the thread that it has had. */
  spent: number;
}

/**
 * Shares the one thread among tenants. Left alone, Node runs all that has arrived before it looks up, so overload would
 * wait unseen in the sockets, with the probes and the polls of Neo4j behind it. Here it waits where it can be measured,
 * and the tenant that has had least of the thread goes first.
 */
export class Turns {
  waiting = 0;
  private readonly lines = new Map<string, Line>();
  private isBusy = false;
  private roundBegan = 0;
  private roundEnded = 0;
  /** The clock by which waits are measured. */
  private counted = 0;
  private leastSpent = 0;
  private isAccepting = false;

  constructor(
    /** Milliseconds for which a request may wait. */
    private readonly patience: number,
    private readonly now: () => number = () => performance.now(),
  ) {}

  take(tenant: string, waiter: Waiter): void {
    if (!this.isBusy) {
      this.isBusy = true;
      this.roundBegan = this.roundEnded = this.now();
      setImmediate(this.round);
      waiter.begin();
    } else if (this.waiting === 0 && this.now() - this.roundEnded < ROUND.least) waiter.begin();
    else this.join(tenant, { waiter, since: this.counted });
  }

  /** Node accepts one connection in each round, so while more are coming, rounds must be short. */
  noteConnection(): void {
    this.isAccepting = true;
  }

  private join(tenant: string, place: Place): void {
    this.waiting++;
    const line = this.lines.get(tenant);
    if (line) line.last = line.last.next = place;
    else this.lines.set(tenant, { tenant, first: place, last: place, spent: this.leastSpent });
  }

  private leave(line: Line): Waiter {
    const { waiter, next } = line.first;
    this.waiting--;
    if (next) line.first = next;
    else this.lines.delete(line.tenant);
    return waiter;
  }

  private readonly round = (): void => {
    const { isAccepting } = this;
    this.isAccepting = false;
    this.isBusy = this.waiting > 0;
    if (!this.isBusy) return;
    setImmediate(this.round);
    const now = this.now();
    const away = now - this.roundEnded;
    if (isAccepting && away < Math.max(ROUND.least, this.roundEnded - this.roundBegan)) return;

    this.counted += Math.min(now - this.roundBegan, LONGEST_COUNTED);
    this.roundBegan = now;
    for (const line of this.lines.values()) {
      while (this.lines.has(line.tenant) && this.counted - line.first.since > this.patience) this.leave(line).giveUp();
    }
    // As long as everything else took, so that neither a flood of arrivals nor a long write starves those who wait.
    const length = Math.min(Math.max(away, ROUND.least), ROUND.most);
    afterPromises(() => {
      this.beginUntil(this.now() + length);
    });
  };

  private beginUntil(end: number): void {
    const began = (this.roundEnded = this.now());
    let line: Line | undefined;
    for (const each of this.lines.values()) if (!line || each.spent < line.spent) line = each;
    if (!line || began >= end) return;
    this.leastSpent = line.spent;
    this.leave(line).begin();
    afterPromises(() => {
      line.spent += this.now() - began;
      this.beginUntil(end);
    });
  }
}

/** A tick that is asked for by a microtask comes once no microtask is left. */
function afterPromises(then: () => void): void {
  queueMicrotask(() => {
    process.nextTick(then);
  });
}

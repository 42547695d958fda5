/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment -- The driver declares its options as classes, and takes plain objects. */
import neo4j, { type Driver, type Session, type SessionConfig } from "neo4j-driver";
import { LocumError } from "../../model/index.js";
import { addressOf, type Neo4jSettings } from "./failures.js";

const CONNECTING = 5_000;

export interface Lease {
  readonly session: Session;
  /** Whether its pool has been renewed since. */
  isOld(): boolean;
  /** Rolls back whatever is not committed. It does nothing the second time. */
  end(): void;
}

function newDriver(settings: Neo4jSettings): Driver {
  try {
    return neo4j.driver(settings.uri, neo4j.auth.basic(settings.username, settings.password), {
      disableLosslessIntegers: true,
      fetchSize: 10_000,
      connectionTimeout: CONNECTING,
      connectionAcquisitionTimeout: 2 * CONNECTING,
      telemetryDisabled: true,
    });
  } catch (cause) {
    const message = `"${addressOf(settings)}" is no Neo4j address. Write it like bolt://127.0.0.1:7687.`;
    throw new LocumError("UNAVAILABLE", message, { cause });
  }
}

/** Connections to Neo4j that can all be given up at once, which takes a new driver. */
export class Pool {
  private driver: Driver;
  /** The open sessions of the present driver, and of each earlier one that still has any. */
  private readonly sessions = new Map<Driver, Set<Session>>();
  private closed = false;

  constructor(private readonly settings: Neo4jSettings) {
    this.driver = newDriver(settings);
  }

  lease(config: SessionConfig): Lease {
    const { driver } = this;
    const session = driver.session(config);
    const open = this.sessions.get(driver) ?? new Set();
    this.sessions.set(driver, open.add(session));
    return {
      session,
      isOld: () => driver !== this.driver,
      end: () => {
        if (!open.delete(session)) return;
        // Not awaited: on a frozen server it would never end.
        session.close().catch(() => undefined);
        this.closeIfSpent(driver);
      },
    };
  }

  /** Later work gets new connections. Work that is under way keeps its own. */
  renew(): void {
    if (this.closed) return;
    const old = this.driver;
    this.driver = newDriver(this.settings);
    this.closeIfSpent(old);
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...new Set([this.driver, ...this.sessions.keys()])].map((driver) => driver.close()));
  }

  private closeIfSpent(driver: Driver): void {
    if (driver === this.driver || this.sessions.get(driver)?.size) return;
    this.sessions.delete(driver);
    driver.close().catch(() => undefined);
  }
}

import { createLocalJWKSet, type JSONWebKeySet } from "jose";
import { isObject, LocumError, type Logger } from "../../engine/index.js";

export type KeySet = ReturnType<typeof createLocalJWKSet>;

/** In milliseconds. */
export interface Patience {
  /** For discovery and the keys together. */
  readonly timeout: number;
  /** Between two fetches, so that tokens with made-up keys cannot flood the provider. */
  readonly pause: number;
  /** Until the keys are fetched again, and so until a withdrawn one stops working. */
  readonly fresh: number;
  /** Until keys that cannot be fetched again are given up. */
  readonly usable: number;
}

const PATIENCE: Patience = { timeout: 3_000, pause: 1_000, fresh: 5 * 60_000, usable: 60 * 60_000 };
const MOST_BYTES = 1024 * 1024;

async function fetchText(url: string, signal: AbortSignal): Promise<string> {
  const response = await fetch(url, { signal, redirect: "manual", headers: { accept: "application/json" } });
  if (response.status !== 200) {
    await response.body?.cancel();
    throw new Error(`${url} answered with the status ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((bytes += chunk.length) > MOST_BYTES) throw new Error(`${url} answered with over ${MOST_BYTES} bytes`);
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

async function discover(issuer: string, signal: AbortSignal): Promise<{ keysUrl: string; tokenUrl?: string }> {
  const url = `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`;
  const metadata: unknown = JSON.parse(await fetchText(url, signal));
  const given: Readonly<Record<string, unknown>> = isObject(metadata) ? metadata : {};
  const { issuer: named = null, jwks_uri: keys, token_endpoint: tokens } = given;
  if (named !== issuer) throw new Error(`${url} names the issuer ${JSON.stringify(named)}, and not "${issuer}"`);
  const safe = issuer.toLowerCase().startsWith("https:") ? /^https:/i : /^https?:/i;
  if (typeof keys !== "string" || !safe.test(keys)) throw new Error(`${url} has no jwks_uri, or one that is not https`);
  return { keysUrl: keys, tokenUrl: typeof tokens === "string" && safe.test(tokens) ? tokens : undefined };
}

/** An identity provider's signing keys, kept up to date. */
export class Provider {
  private known?: { keys: KeySet; text: string; at: number; tokenUrl: string | undefined };
  private fetching?: Promise<KeySet>;
  private triedAt = -Infinity;
  private isDown = false;
  private readonly patience: Patience;

  constructor(
    private readonly issuer: string,
    private readonly log: Logger,
    patience: Partial<Patience> = {},
  ) {
    this.patience = { ...PATIENCE, ...patience };
  }

  /** The same object for as long as the provider publishes the same keys. Throws UNAVAILABLE. */
  keys(): KeySet | Promise<KeySet> {
    const { known, patience } = this;
    const age = performance.now() - (known?.at ?? -Infinity);
    if (!known || age >= patience.usable) return this.newestKeys();
    if (age < patience.fresh) return known.keys;
    const renewed = this.newestKeys().catch(() => known.keys);
    // Nobody waits on a provider that has just failed.
    return this.isDown ? known.keys : renewed;
  }

  /** For a key that is not known. It waits out the pause, since a key that has just been added must not be refused. */
  newestKeys(): Promise<KeySet> {
    const wait = this.triedAt + this.patience.pause - performance.now();
    if (this.isDown && wait > 0) return Promise.reject(unavailable());
    return (this.fetching ??= this.fetchAfter(wait).finally(() => (this.fetching = undefined)));
  }

  /** Where the console gets its token, which may be at another origin than the issuer. Undefined if it is not known. */
  async tokenEndpoint(): Promise<string | undefined> {
    if (!this.known) await this.newestKeys().catch(() => undefined);
    return this.known?.tokenUrl;
  }

  private async fetchAfter(wait: number): Promise<KeySet> {
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
    try {
      const signal = AbortSignal.timeout(this.patience.timeout);
      const { keysUrl, tokenUrl } = await discover(this.issuer, signal);
      const text = await fetchText(keysUrl, signal);
      const keys = text === this.known?.text ? this.known.keys : createLocalJWKSet(JSON.parse(text) as JSONWebKeySet);
      this.known = { keys, text, at: performance.now(), tokenUrl };
      if (this.isDown) this.log.info({ issuer: this.issuer }, "the identity provider answers again");
      this.isDown = false;
      return keys;
    } catch (error) {
      const { message, cause } = error as Error;
      const why = cause instanceof Error ? `${message}: ${cause.message}` : message;
      if (!this.isDown) this.log.error({ issuer: this.issuer, why }, "cannot fetch the identity provider's keys");
      this.isDown = true;
      throw unavailable();
    } finally {
      this.triedAt = performance.now();
    }
  }
}

function unavailable(): LocumError {
  return new LocumError(
    "UNAVAILABLE",
    "The token cannot be verified, since the identity provider's keys cannot be fetched. Locum's log says why. API keys still work.",
  );
}

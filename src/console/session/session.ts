import { useSyncExternalStore } from "react";
import { recall, remember } from "./tab-storage.js";

export interface Credentials {
  /** A key, or an access token. */
  readonly secret: string;
  readonly tenant?: string;
  /** The user whom the operator plays. */
  readonly actAs?: string;
  /** The operator has yet to say whom they play. */
  readonly isChoosing?: boolean;
}

interface Session {
  /** Differs with each sign-in, so that nothing of one is shown in the next. */
  readonly number: number;
  readonly credentials?: Credentials;
  /** Why nobody is signed in. */
  readonly notice?: string;
}

let session: Session = { number: 0, credentials: recall("credentials") as Credentials | undefined };
const listeners = new Set<() => void>();

function change(next: Omit<Session, "number">): void {
  session = { ...next, number: session.number + 1 };
  remember("credentials", next.credentials);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const currentSession = () => session;
export const useSession = () => useSyncExternalStore(subscribe, currentSession);

export function signIn(credentials: Credentials): void {
  change({ credentials });
}

export function signOut(notice?: string): void {
  change({ notice });
}

/** Takes the operator to the choice of people. */
export function switchPerson(): void {
  if (session.credentials) signIn({ ...session.credentials, actAs: undefined, isChoosing: true });
}

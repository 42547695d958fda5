import { useQueryClient } from "@tanstack/react-query";
import { createClient } from "graphql-sse";
import { useEffect, useState, useSyncExternalStore } from "react";
import type { Credentials } from "../session/session.js";
import { refresh } from "./asking.js";
import { API_URL, headersOf } from "./client.js";

const MS_BETWEEN_REFRESHES = 1_000;
const MS_BEFORE_RETRIES = [250, 1_000, 2_000, 4_000, 8_000];

function onVisibility(listener: () => void) {
  document.addEventListener("visibilitychange", listener);
  return () => {
    document.removeEventListener("visibilitychange", listener);
  };
}

/** Runs `act` at once, and then no more than once in each pause. */
function paced(act: () => Promise<void>) {
  let [isBusy, isDue] = [false, false];
  return async function run(): Promise<void> {
    isDue = true;
    if (isBusy) return;
    isBusy = true;
    while (isDue) {
      isDue = false;
      await act();
      await new Promise((resolve) => setTimeout(resolve, MS_BETWEEN_REFRESHES));
    }
    isBusy = false;
  };
}

/** Keeps the screen up to date by following the log. False while the log cannot be followed. */
export function useFollowing(credentials: Credentials): boolean {
  const cache = useQueryClient();
  const [isInTouch, setInTouch] = useState(true);
  // A browser opens only six connections to one server, so a hidden tab gives its own up.
  const isVisible = useSyncExternalStore(onVisibility, () => !document.hidden);

  useEffect(() => {
    if (!isVisible) return;
    const update = paced(() => refresh(cache));
    const client = createClient({ url: API_URL, headers: headersOf(credentials), retryAttempts: 0 });
    let [failures, isOver] = [0, false];
    let timer: number | undefined;
    let stop: () => void;

    function connected() {
      failures = 0;
      setInTouch(true);
      // What was written before the stream opened is in no event.
      void update();
    }
    function ended() {
      if (isOver) return;
      if (failures > 0) setInTouch(false);
      // If the sign-in has run out, this is what finds out.
      void cache.invalidateQueries({ queryKey: ["Viewer"] });
      timer = window.setTimeout(follow, MS_BEFORE_RETRIES[failures++] ?? MS_BEFORE_RETRIES.at(-1));
    }
    function follow() {
      const sink = { next: () => void update(), error: ended, complete: ended };
      stop = client.subscribe({ query: "subscription { events { revision } }" }, sink, { connected });
    }
    follow();
    return () => {
      isOver = true;
      clearTimeout(timer);
      stop();
    };
  }, [cache, credentials, isVisible]);

  return isInTouch;
}

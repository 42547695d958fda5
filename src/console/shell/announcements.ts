import { useSyncExternalStore } from "react";

const MS_SHOWN = 8_000;
let latest = "";
let timer: number | undefined;
const listeners = new Set<() => void>();

/** Says that something is done, on the screen and to a screen reader. */
export function announce(text: string): void {
  latest = text;
  clearTimeout(timer);
  if (text) timer = window.setTimeout(announce, MS_SHOWN, "");
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useAnnouncement = () => useSyncExternalStore(subscribe, () => latest);

/** For when the control that had the focus is about to go. */
export function focusHeading(): void {
  document.querySelector<HTMLElement>("h1")?.focus({ preventScroll: true });
}

// What is kept here lasts as long as the tab. Where storage is forbidden or full, it lasts until the page is left.

export function recall(name: string): unknown {
  try {
    return JSON.parse(sessionStorage.getItem(`locum:${name}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. */
export function remember(name: string, value: unknown): void {
  try {
    if (value === undefined) sessionStorage.removeItem(`locum:${name}`);
    else sessionStorage.setItem(`locum:${name}`, JSON.stringify(value));
  } catch {
    return;
  }
}

export function forgetAll(): void {
  try {
    for (const name of Object.keys(sessionStorage)) if (name.startsWith("locum:")) sessionStorage.removeItem(name);
  } catch {
    return;
  }
}

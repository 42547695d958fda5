const MS_BETWEEN = 60_000;

/** Tells of each at most once a minute. They come from the schema, so there are only so many. */
export function tellingOfUnknown(tell: (permission: string, message: string) => void): (permission: string) => void {
  const told = new Map<string, number>();
  return (permission) => {
    const now = Date.now();
    if (now - (told.get(permission) ?? -Infinity) < MS_BETWEEN) return;
    told.set(permission, now);
    tell(permission, "a directive names a permission that does not exist, and so denies");
  };
}

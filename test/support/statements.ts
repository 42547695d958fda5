/**
 * Counts the Cypher statements that an engine runs for one tenant. Give `onStatement` to `openEngine`. Polls and sweeps
 * are for no one tenant, so they are not counted.
 */
export function countStatements() {
  const listeners = new Set<(name: string, tenant: string | undefined) => void>();
  return {
    onStatement(name: string, tenant: string | undefined) {
      for (const listener of listeners) listener(name, tenant);
    },
    /** The names of the statements that ran while `work` did, such as `read/paths`, in order. */
    async during(tenant: string, work: () => Promise<unknown>): Promise<string[]> {
      const names: string[] = [];
      const listener = (name: string, of: string | undefined) => void (of === tenant && names.push(name));
      listeners.add(listener);
      await work().finally(() => listeners.delete(listener));
      return names;
    },
  };
}

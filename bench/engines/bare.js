// Overhears the statements that Locum gives the driver, and sends the same ones again with no Locum.
import assert from "node:assert/strict";
import neo4j from "neo4j-driver";

/** Those that `work` runs in explicit transactions. Polls have none. */
export async function statementsOf(work) {
  const { prototype } = neo4j.Transaction;
  const [{ run }, statements] = [prototype, []];
  prototype.run = function (text, parameters) {
    statements.push({ text, parameters });
    return run.call(this, text, parameters);
  };
  try {
    await work();
  } finally {
    prototype.run = run;
  }
  assert.ok(statements.length > 0, "The write ran no statement in a transaction.");
  return statements;
}

/** A copy with one text in place of another. The driver's own values, such as instants, are kept. */
export function renamed(value, from, to) {
  if (Array.isArray(value)) return value.map((each) => renamed(each, from, to));
  if (value?.constructor !== Object) return value === from ? to : value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, renamed(each, from, to)]));
}

/** The least that a transaction can cost: all is sent at once, with no wait for the lock, and then committed. */
export function bareTransactions({ uri, username, password }) {
  const options = { disableLosslessIntegers: true, telemetryDisabled: true };
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), options);
  return async (statements) => {
    const session = driver.session({ database: "neo4j" });
    const transaction = session.beginTransaction();
    await Promise.all(statements.map(({ text, parameters }) => transaction.run(text, parameters)));
    await transaction.commit();
    return session;
  };
}

// One seeded round for each importer. `product` holds the importers and openLocum, from the source or from the build.
import assert from "node:assert/strict";
import { compareWithCasbin, randomCasbin } from "./casbin.js";
import { dice } from "./dice.js";
import { compareWithKeycloak, randomRealm } from "./keycloak.js";
import { compareWithKubernetes, randomManifests, withMembers } from "./kubernetes.js";

export const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

export function policyOf(product, { sections, problems }) {
  assert.ok(sections, problems.map(product.formatProblem).join("\n"));
  return JSON.parse([...product.jsonPieces(sections)].join(""));
}

export async function withLocum(product, policy, use) {
  const locum = await product.openLocum({ policy });
  try {
    return await use(locum);
  } finally {
    await locum.close();
  }
}

const hasLosses = ({ problems }) => problems.some(({ severity }) => severity === "loss");

export const ROUNDS = {
  async casbin(product, seed) {
    const source = randomCasbin(dice(seed));
    const imported = product.importCasbin(filesOf({ "model.conf": source.model, "policy.csv": source.policy }), source);
    const options = { hasLosses: hasLosses(imported), lost: source.lost };
    const mayLose = /\*|\/[:{]|\|\| r\.sub|!= r\.|!\(|= !some/.test(source.model + source.policy);
    assert.ok(mayLose || !options.hasLosses, `Seed ${seed} could have been carried over whole.`);
    const tally = await withLocum(product, policyOf(product, imported), (locum) =>
      compareWithCasbin(source, locum, options),
    );
    return { ...tally, whole: Number(!options.hasLosses) };
  },
  async keycloak(product, seed) {
    const realm = randomRealm(dice(seed));
    const imported = await product.importKeycloak(filesOf({ "realm.json": JSON.stringify(realm) }));
    const tally = await withLocum(product, policyOf(product, imported), (locum) =>
      compareWithKeycloak(realm, realm.users, locum),
    );
    return { ...tally, whole: Number(!hasLosses(imported)) };
  },
  async kubernetes(product, seed) {
    const objects = randomManifests(dice(seed));
    const imported = await product.importKubernetes(
      filesOf({ "rbac.yaml": objects.map((each) => JSON.stringify(each)).join("\n---\n") }),
    );
    const tally = await withLocum(product, withMembers(policyOf(product, imported)), (locum) =>
      compareWithKubernetes(objects, locum),
    );
    return { ...tally, whole: Number(!hasLosses(imported)) };
  },
};

export async function playRounds(product, kind, rounds) {
  const total = { asked: 0, allowed: 0, whole: 0 };
  for (let seed = 1; seed <= rounds; seed += 1) {
    const tally = await ROUNDS[kind](product, seed).catch((error) => {
      throw new Error(`${kind}, seed ${seed}: ${error.message}`, { cause: error });
    });
    for (const key of Object.keys(total)) total[key] += tally[key];
  }
  return total;
}

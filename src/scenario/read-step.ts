import { certain, isObject, REFUSAL_CODES, type InputPath } from "../model/index.js";
import { policyIn } from "../policy/index.js";
import { suggestion, type Reading } from "./reading.js";
import { argumentOf, checkInput, mutations, type Field } from "./schema.js";
import { ASKED, CIRCUMSTANCES, isAnswer, keysOfStep, OWN_ACTIONS } from "./step-keys.js";
import type { Answer, Step } from "./steps.js";

/** Undefined if the step is too faulty to tell what it is. */
export function readStep(reading: Reading, path: InputPath): Step | undefined {
  const step = reading.value(path);
  if (!isObject(step)) {
    reading.fault(path, "A step must be a map, such as { allow: { ana: [invoice:read] } }.");
    return undefined;
  }
  const writes = mutations();
  const actions = [...OWN_ACTIONS, ...writes.keys()];
  const [action, ...others] = Object.keys(step).filter((key) => actions.includes(key));
  if (action === undefined) {
    const before = reading.faults.length;
    reading.onlyKeys(path, [...actions, ...ASKED, ...CIRCUMSTANCES, "dryRun", "refused"], "a step");
    if (reading.faults.length > before) return undefined;
    reading.fault(path, `This step does nothing. Give it a mutation's name, or one of ${OWN_ACTIONS.join(", ")}.`);
    return undefined;
  }
  const second = others.find((other) => !isAnswer(action) || !isAnswer(other));
  if (second !== undefined) {
    reading.fault([...path, second], `This step has both ${action} and ${second}; make them two steps.`, "key");
    return undefined;
  }

  if (action === "clock") {
    reading.onlyKeys(path, keysOfStep(action), "a clock step");
    const to = reading.instant([...path, "clock"], "clock");
    return to === undefined ? undefined : { kind: "clock", path, to };
  }

  const asked = {
    path,
    as: reading.text([...path, "as"], "as")?.normalize("NFC") ?? null,
    error: reading.text([...path, "error"], "error"),
    expect: isObject(step.expect) ? step.expect : undefined,
  };
  if ("expect" in step && !asked.expect) reading.fault([...path, "expect"], "expect must be a map.");
  // A step that waits for an error may well send bad input on purpose.
  const strict = !("error" in step);

  const write = writes.get(action);
  if (write) return { ...asked, ...readMutation(reading, path, write, strict) };
  if (isAnswer(action)) {
    reading.onlyKeys(path, keysOfStep(action), "an allow or deny step");
    return { ...asked, kind: "answers", answers: readAnswers(reading, path, strict) };
  }

  reading.onlyKeys(path, keysOfStep(action), `a ${action} step`);
  const query = action === "query" ? (reading.text([...path, "query"], "query") ?? "") : undefined;
  if (strict && Object.keys(step.expect ?? {}).length === 0 && !/^\s*mutation\b/.test(query ?? "")) {
    reading.warn(path, `This ${action} step has no expect, so any answer passes.`);
  }
  if (query !== undefined) return { ...asked, kind: "query", query };
  return { ...asked, kind: "check", input: reading.input([...path, "check"], checkInput(), strict) };
}

function readMutation(reading: Reading, path: InputPath, field: Field, strict: boolean) {
  const { name } = field;
  reading.onlyKeys(path, keysOfStep(name), `a step of ${name}`);

  const { dryRun = false, refused = false, ...step } = reading.value(path) as Record<string, unknown>;
  if (typeof dryRun !== "boolean") reading.fault([...path, "dryRun"], "dryRun must be true or false.");
  if (typeof refused !== "boolean" && !REFUSAL_CODES.some((code) => code === refused)) {
    const hint = typeof refused === "string" ? suggestion(refused.toUpperCase(), REFUSAL_CODES) : "";
    reading.fault([...path, "refused"], `refused must be a refusal's code, or true for any.${hint}`);
  }
  if (refused !== false && !strict) reading.fault([...path, "refused"], "A step takes refused or error, not both.");

  const given = step[name];
  // For its effect on the document: ids that look like numbers get their spelling back.
  if (name === "applyPolicy" && isObject(given)) policyIn(reading.yaml, given.document, [...path, name, "document"]);
  return {
    kind: "mutation",
    name,
    input: reading.input([...path, name], certain(argumentOf(field, "input"), "an input").type, strict),
    dryRun: dryRun === true,
    refused: typeof refused === "string" ? refused : refused === true,
  } as const;
}

function readAnswers(reading: Reading, path: InputPath, strict: boolean): Answer[] {
  const fields = checkInput().getFields();
  const circumstances = Object.fromEntries(
    CIRCUMSTANCES.map((key) => [key, reading.input([...path, key], certain(fields[key], key).type, strict)]),
  );
  const answers: Answer[] = [];
  for (const verdict of ["allow", "deny"]) {
    const users = reading.value([...path, verdict]);
    if (users === undefined) continue;
    if (!isObject(users)) {
      reading.fault([...path, verdict], `${verdict} must map users to permissions, such as { ana: [invoice:read] }.`);
      continue;
    }
    for (const [user, permissions] of Object.entries(users)) {
      if (!Array.isArray(permissions)) {
        reading.fault([...path, verdict, user], "This must be a list of permissions, such as [invoice:read].");
        continue;
      }
      for (const index of permissions.keys()) {
        const at = [...path, verdict, user, index];
        const permission = reading.text(at, "A permission") ?? "";
        answers.push({ path: at, input: { ...circumstances, user, permission }, allowed: verdict === "allow" });
      }
    }
  }
  if (answers.length === 0) reading.warn(path, "This step names no permission, so it asserts nothing.");
  return answers;
}

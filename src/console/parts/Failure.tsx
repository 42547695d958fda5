import { ApiError } from "../api/client.js";
import { localised } from "../words/time.js";
import { Button } from "./Button.js";
import { Notice } from "./Notice.js";

const REMEDIES: Partial<Record<string, string>> = {
  UNREACHABLE: "Check your connection and try again. If it goes on, tell whoever runs Locum.",
  UNAVAILABLE: "Try again in a moment.",
  UNAUTHENTICATED: "Check it, or ask an administrator for a new one.",
  FORBIDDEN: "Ask an administrator if you need this.",
  HISTORY_UNAVAILABLE: "Choose a later time.",
  OUTCOME_UNKNOWN: "Look in the log to see whether it was done.",
  INTERNAL_SERVER_ERROR: "Tell whoever runs Locum.",
};

export function Failure({ error, retry }: { error: Error; retry?: () => unknown }) {
  const remedy = error instanceof ApiError ? REMEDIES[error.code] : undefined;
  return (
    <Notice tone="bad">
      <strong>{localised(error.message)}</strong>
      <p>{remedy ?? "Check what you entered, and try again."}</p>
      {retry && <Button onPress={() => void retry()}>Try again</Button>}
    </Notice>
  );
}

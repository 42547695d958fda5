import type { InputPath, Instant } from "../model/index.js";
import type { Fault, PolicyFile, YamlFile } from "../policy/index.js";

export interface Scenario {
  readonly name: string | undefined;
  readonly yaml: YamlFile;
  readonly policy: PolicyFile | undefined;
  readonly start: Instant;
  readonly steps: readonly Step[];
  /** What is allowed and probably not meant. */
  readonly warnings: readonly Fault[];
}

export type Step = Move | Request;

interface Move {
  readonly kind: "clock";
  readonly path: InputPath;
  readonly to: Instant;
}

interface Asked {
  readonly path: InputPath;
  /** Null is the operator. */
  readonly as: string | null;
  /** The code of a GraphQL error that it must give. */
  readonly error: string | undefined;
  readonly expect: Readonly<Record<string, unknown>> | undefined;
}

export interface Answer {
  readonly path: InputPath;
  readonly input: Readonly<Record<string, unknown>> & { readonly user: string; readonly permission: string };
  readonly allowed: boolean;
}

export type Request = Asked &
  (
    | { readonly kind: "query"; readonly query: string }
    | { readonly kind: "check"; readonly input: unknown }
    | { readonly kind: "answers"; readonly answers: readonly Answer[] }
    | {
        readonly kind: "mutation";
        readonly name: string;
        readonly input: unknown;
        readonly dryRun: boolean;
        /** A code, or true for any refusal. */
        readonly refused: string | boolean;
      }
  );

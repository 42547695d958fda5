import { FileFaults, formatFault, readPolicyFile, type Fault, type PolicyFile } from "../policy/index.js";
import { counted, tell } from "./terminal.js";

/** Undefined if it has syntax errors, which have then been told. Duplicate keys are left to `faultsOf`. */
export async function readPolicy(file: string): Promise<PolicyFile | undefined> {
  try {
    const policy = await readPolicyFile(file, { keepDuplicates: true });
    tellPlacedWarnings(policy.warnings);
    return policy;
  } catch (error) {
    if (!(error instanceof FileFaults)) throw error;
    tellFaults(error.faults);
    return undefined;
  }
}

export function tellFaults(faults: readonly Fault[]): void {
  tell([...faults.map(formatFault), `${counted(faults.length, "error")}.`]);
}

export function tellPlacedWarnings(warnings: readonly Fault[]): void {
  tell(warnings.map((warning) => formatFault({ ...warning, message: `warning: ${warning.message}` })));
}

export function tellWarnings(file: string, warnings: readonly string[]): void {
  tell([...new Set(warnings)].map((warning) => `${file}: warning: ${warning}`));
}

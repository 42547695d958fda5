import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/**
 * The process between us and a JVM. However we die, its stdin closes, and it ends the JVM. It is text, not a
 * module, so that it runs the same whether or not this file has been compiled.
 */
const TETHER = `
const { command, args, shell, lockFile } = JSON.parse(process.argv[1]);
const child = require("node:child_process").spawn(command, args, { shell, stdio: ["ignore", "inherit", "inherit"] });
const end = () => {
  child.kill("SIGTERM");
  setTimeout(() => child.kill("SIGKILL"), 30000);
};
const leave = (code) => {
  if (lockFile) require("node:fs").rmSync(lockFile, { force: true });
  process.exit(code ?? 1);
};
child.on("exit", leave).on("error", (error) => { console.error(error.message); leave(127); });
process.stdin.on("close", end).resume();
process.on("SIGTERM", end).on("SIGINT", end).on("SIGHUP", end);
`;

export interface Exit {
  code: number;
  /** The last lines that it printed. */
  output: string[];
}

export interface Tethered {
  pid: number | undefined;
  exited: Promise<Exit>;
  stop: () => Promise<void>;
}

interface TetherOptions {
  cwd: string;
  /** Removed when the command has ended, which may be after our own death. */
  lockFile?: string;
  shell?: boolean;
  onLine: (line: string) => void;
}

const KEPT_LINES = 300;

/** Runs a command that never outlives this process. */
export function runTethered(command: string, args: string[], options: TetherOptions): Tethered {
  const { cwd, lockFile, shell = false, onLine } = options;
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NEO4J_|LOCUM_|NODE_OPTIONS$)/.test(name));
  const tether = spawn(process.execPath, ["-e", TETHER, JSON.stringify({ command, args, shell, lockFile })], {
    cwd,
    // In the C locale Java cannot open a path that is not ASCII.
    env: { ...Object.fromEntries(inherited), ...(process.platform === "linux" && { LC_ALL: "C.UTF-8" }) },
    // In a process group of its own, Ctrl-C reaches only us, and we can finish our writes before stopping it.
    detached: true,
    windowsHide: true,
  });

  const output: string[] = [];
  for (const input of [tether.stdout, tether.stderr]) {
    createInterface({ input }).on("line", (line) => {
      if (output.push(line) > KEPT_LINES) output.shift();
      onLine(line);
    });
  }
  tether.stdin.on("error", () => undefined);
  tether.on("exit", (_code, signal) => {
    if (signal && tether.pid !== undefined) endGroup(tether.pid);
  });

  const exited = new Promise<Exit>((resolve) => {
    tether.on("error", (error) => {
      resolve({ code: 127, output: [error.message] });
    });
    tether.on("close", (code) => {
      resolve({ code: code ?? 1, output });
    });
  });
  const stop = async () => {
    tether.stdin.end();
    await exited;
  };
  return { pid: tether.pid, exited, stop };
}

/** Someone killed the tether itself, so what it ran is ours to end. */
function endGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGTERM");
  } catch {
    // The whole group has gone already.
  }
}

import { type Sections, toSections } from "./document.js";
import { PolicyDraft } from "./draft.js";
import { Ids } from "./ids.js";
import { type Problem, Problems, startOf } from "./problems.js";
import type { SourceFile } from "./text.js";

export interface Imported {
  /** Without whatever was reported as a loss. Undefined if there is an error. */
  sections: Sections | undefined;
  /** In the order of the files, then of their lines. */
  problems: Problem[];
}

/** Wildcards multiply, so a small file could otherwise take all the time and memory there is. */
const STEPS_FOR_ANY_SOURCE = 20_000_000;
const STEPS_PER_BYTE = 50;
/** What one entry of the policy costs, against one comparison. */
export const ENTRY_STEPS = 10;

class Overgrown extends Error {}

/** One import under way: what it has found, and what is wrong. */
export class Gathering {
  readonly problems = new Problems();
  readonly draft = new PolicyDraft();
  readonly ids: Ids;
  readonly #names: string[];
  #steps: number;

  constructor(files: SourceFile[], { exact }: { exact: boolean }) {
    this.ids = new Ids(this.problems, exact);
    this.#names = files.map(({ name }) => name);
    this.#steps = files.reduce((steps, { bytes }) => steps + bytes.length * STEPS_PER_BYTE, STEPS_FOR_ANY_SOURCE);
  }

  /** Only within `translate`. */
  readonly spend = (steps: number): void => {
    if ((this.#steps -= steps) < 0) throw new Overgrown();
  };

  /** Fills the draft, unless reading the files has found an error, and finishes. */
  translate(fill: () => void): Imported {
    try {
      if (!this.problems.has("error")) fill();
    } catch (error) {
      if (!(error instanceof Overgrown)) throw error;
      const message = "The wildcards and inherited rules expand too far for one import; import the rules in parts.";
      this.problems.add("error", startOf(this.#names[0] ?? ""), message);
    }
    return this.finish();
  }

  finish(): Imported {
    const { draft, problems } = this;
    draft.forget(this.ids.colliding);
    const order = ({ file }: Problem) => this.#names.indexOf(file);
    return {
      sections: problems.has("error") ? undefined : toSections(draft),
      problems: problems.all.sort((a, b) => order(a) - order(b) || a.line - b.line || a.column - b.column),
    };
  }
}

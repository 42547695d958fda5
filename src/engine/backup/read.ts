import { setImmediate } from "node:timers/promises";
import { certain, type State, type Work } from "../../model/index.js";
import { inSlices } from "../slices.js";
import { hasCode } from "../surroundings.js";
import { refusedFile, wholeLines, type Bytes } from "./file.js";
import { NewerBackup, readHeader, type Header } from "./lines.js";
import { Reader, type Portion } from "./reader.js";

/** Bytes of the file that are gathered before they are stored. */
const PORTION = 2 * 1024 * 1024;

export interface Contents {
  readonly header: Header;
  readonly state: State;
  readonly events: number;
}

/** Hands over a backup a portion at a time. None can be trusted unless it returns. */
export async function readBackup(bytes: Bytes, store: (portion: Portion) => Promise<void>): Promise<Contents> {
  const file = wholeLines(bytes);
  let begun: { header: Header; reader: Reader } | undefined;
  let [number, gathered] = [0, 0];

  function* read(lines: readonly Buffer[]): Work {
    for (const line of lines) {
      number++;
      gathered += line.length;
      try {
        if (begun) begun.reader.add(line);
        else {
          const header = readHeader(line);
          begun = { header, reader: new Reader(header) };
        }
      } catch (error) {
        if (error instanceof NewerBackup || !hasCode(error, "INVALID")) throw error;
        throw refusedFile(`Line ${number} of the backup cannot be read. ${error.message}`);
      }
      yield;
    }
  }

  try {
    for (let next; !(next = await file.next()).done;) {
      await inSlices(read(next.value));
      if (begun && gathered >= PORTION) {
        gathered = 0;
        await store(begun.reader.take());
      } else await setImmediate();
    }
  } catch (error) {
    // Damage first shows as a line that makes no sense. The checksum tells the true cause.
    if (!(error instanceof NewerBackup) && !hasCode(error, "UNAVAILABLE", "OUTCOME_UNKNOWN", "NOT_FOUND")) {
      while (!(await file.next()).done) await setImmediate();
    }
    throw error;
  }
  const { header, reader } = certain(begun, "the header of a whole backup");
  const state = await inSlices(reader.finish());
  await store(reader.take());
  return { header, state, events: reader.events };
}

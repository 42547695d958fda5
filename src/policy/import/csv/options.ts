import type { DateOrder } from "./dates.js";

export interface CsvOptions {
  /** The columns of files that have no header. */
  columns?: string[] | undefined;
  /** Headers to read as others: pairs of the file's word and ours. */
  rename?: [string, string][] | undefined;
  delimiter?: string | undefined;
  encoding?: string | undefined;
  dateOrder?: DateOrder | undefined;
  /** The zone of dates and times that name none; UTC by default. */
  timeZone?: string | undefined;
  decimal?: "point" | "comma" | undefined;
  /** Attributes that stay text, whatever they look like. */
  text?: string[] | undefined;
  onProgress?: ((file: string, rows: number) => void) | undefined;
}

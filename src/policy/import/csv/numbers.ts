import type { CsvOptions } from "./options.js";

export type Decimal = NonNullable<CsvOptions["decimal"]>;
export const DECIMALS: Decimal[] = ["point", "comma"];

/** A leading zero or plus marks a code or a telephone number. */
const SPELLINGS = {
  point: /^(-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\u00A0\u202F]\d{3})+))(?:\.(\d+))?$/,
  comma: /^(-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\u00A0\u202F]\d{3})+))(?:,(\d+))?$/,
};
/** Only as spreadsheets write it: 1e3 is as likely to be a code. */
const EXPONENT = /E[+-]\d\d$/i;
/** More digits than this may not survive as a number. */
const EXACT_DIGITS = 15;

export function readNumber(text: string, decimal: Decimal): number | undefined {
  const plain = text.replace("−", "-").replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"));
  const [exponent = ""] = EXPONENT.exec(plain) ?? [];
  const [, grouped, fraction = ""] = SPELLINGS[decimal].exec(plain.slice(0, plain.length - exponent.length)) ?? [];
  if (grouped === undefined) return undefined;
  const whole = grouped.replace(/[^-\d]/g, "");
  // Adding zero turns -0 into 0.
  return (whole + fraction).replace("-", "").length > EXACT_DIGITS
    ? undefined
    : Number(`${whole}.${fraction}${exponent}`) + 0;
}

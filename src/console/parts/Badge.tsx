import type { Tone } from "../words/grants.js";

export function Badge({ text, tone = "plain" }: { text: string; tone?: Tone }) {
  return <span className={`badge ${tone}`}>{text}</span>;
}

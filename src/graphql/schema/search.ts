/** Where a search looks in a record. */
export type Texts<R> = (record: R) => Iterable<string | null | undefined>;

export const idAndName = ({ id, name }: { readonly id: string; readonly name?: string | null }) => [id, name];

const folded = (text: string) => text.normalize("NFC").toLowerCase().replaceAll("ς", "σ");

/** Undefined if nothing is searched for. */
export function matching<R>(search: string | null | undefined, textsOf: Texts<R>): ((record: R) => boolean) | undefined {
  if (!search) return undefined;
  const wanted = folded(search);
  return (record) => {
    for (const text of textsOf(record)) if (text && folded(text).includes(wanted)) return true;
    return false;
  };
}

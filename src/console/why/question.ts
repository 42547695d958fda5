import { useViewer } from "../session/viewer.js";
import { useDetails } from "../shell/places.js";
import { isToCome } from "../words/time.js";

const NOT_A_MAP = 'Write a JSON object, such as {"amount": 500}.';

/** `value` is undefined if the text is empty or at fault. */
export function factsIn(text = ""): { value?: object; fault?: string } {
  if (text.trim() === "") return {};
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? { value } : { fault: NOT_A_MAP };
  } catch {
    return { fault: NOT_A_MAP };
  }
}

/** The question in the address, as the API takes it. */
export function useQuestion() {
  const { user: me, may } = useViewer();
  const [{ user, permission, resource, attrs, context, purpose, at }] = useDetails();
  const facts = { attrs: factsIn(attrs), context: factsIn(context) };
  return {
    user: may("check") ? user : me?.id,
    permission,
    at,
    // An instant that cannot be read is left for the server to refuse.
    isPast: at !== undefined && !isToCome(at),
    isSound: !facts.attrs.fault && !facts.context.fault,
    setting: {
      resource: (resource ?? facts.attrs.value) ? { id: resource, attrs: facts.attrs.value } : undefined,
      context: facts.context.value,
      purpose,
    },
  };
}

export type Question = ReturnType<typeof useQuestion>;

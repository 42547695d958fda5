import { useEffect, useRef, useState } from "react";

const MS_OF_QUIET = 200;

/** The value as it was when it last stayed the same for a moment. It is compared by identity. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = window.setTimeout(setSettled, MS_OF_QUIET, value);
    return () => {
      clearTimeout(timer);
    };
  }, [value]);
  return settled;
}

/** For text that is kept in the address: it is shown as it is typed, and passed on at a pause. */
export function useTyping(kept: string, keep: (text: string) => void) {
  const [typed, setTyped] = useState<string>();
  const timer = useRef<number>(undefined);
  if (typed === kept) setTyped(undefined);
  useEffect(
    () => () => {
      clearTimeout(timer.current);
    },
    [],
  );
  function onChange(text: string) {
    setTyped(text);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(keep, MS_OF_QUIET, text);
  }
  // Whoever leaves the field for a button means the button to act on what they typed.
  function onBlur() {
    clearTimeout(timer.current);
    if (typed !== undefined) keep(typed);
    setTyped(undefined);
  }
  return { value: typed ?? kept, onChange, onBlur };
}

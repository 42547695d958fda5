import { Button as AriaButton, type ButtonProps } from "react-aria-components";

interface Props extends ButtonProps {
  readonly look?: "plain" | "main" | "danger" | "quiet";
}

/** The library's own pending state leaves an announcement that points to the button, which is often gone by then. */
export function Button({ look = "plain", isPending, onPress, ...props }: Props) {
  return (
    <AriaButton
      className={`button ${look}${isPending ? " pending" : ""}`}
      aria-disabled={isPending}
      onPress={isPending ? undefined : onPress}
      {...props}
    />
  );
}

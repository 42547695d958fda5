import { TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Button } from "../parts/Button.js";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";

/** Most often a screen's code could not be fetched: the server is down, or has been upgraded. */
export class Fallback extends Component<{ children: ReactNode }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  override render() {
    if (!this.state.hasFailed) return this.props.children;
    const reload = (
      <Button
        onPress={() => {
          location.reload();
        }}
      >
        Load it again
      </Button>
    );
    return (
      <Screen title="Something went wrong">
        <Empty icon={TriangleAlert} title="This page could not be shown" action={reload}>
          Locum may be out of reach, or may have been upgraded since you opened it.
        </Empty>
      </Screen>
    );
  }
}

import { Component, type ReactNode } from "react";
import { Failed } from "@/ui/states";
import { Frame } from "./Frame";

/** Offers a reload in place of a blank page, should a screen throw. */
export class Guard extends Component<{ children: ReactNode }, { cause: string | null }> {
  override state = { cause: null };

  static getDerivedStateFromError(thrown: unknown) {
    return { cause: String(thrown) };
  }

  override render() {
    if (this.state.cause === null) return this.props.children;
    return (
      <Frame title="Coreband">
        <Failed
          title="This screen could not be shown"
          error={new Error(`Your answers are kept. The cause: ${this.state.cause}`)}
          onRetry={() => window.location.reload()}
        />
      </Frame>
    );
  }
}

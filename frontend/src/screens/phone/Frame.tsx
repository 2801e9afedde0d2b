import { Component, type ReactNode } from "react";
import logo from "@/shell/logo.svg";
import { ErrorState } from "@/ui/states";
import styles from "./phone.module.css";

interface FrameProps {
  title: string;
  /** The far end of the title's line. */
  corner?: ReactNode;
  children: ReactNode;
}

export function Frame({ title, corner, children }: FrameProps) {
  return (
    <div className={styles.phone}>
      <title>{title}</title>
      <header className={styles.header}>
        <img src={logo} alt="" />
        <h1>{title}</h1>
        {corner}
      </header>
      <main className={styles.body}>{children}</main>
    </div>
  );
}

/** Offers a reload in place of a blank page, should a screen throw. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { cause: string | null }> {
  override state = { cause: null };

  static getDerivedStateFromError(thrown: unknown) {
    return { cause: String(thrown) };
  }

  override render() {
    if (this.state.cause === null) return this.props.children;
    return (
      <Frame title="Coreband">
        <ErrorState
          title="This screen could not be shown"
          error={new Error(`Your answers are kept. The cause: ${this.state.cause}`)}
          onRetry={() => window.location.reload()}
        />
      </Frame>
    );
  }
}

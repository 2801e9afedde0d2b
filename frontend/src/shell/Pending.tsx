import { Button } from "@/ui/Button";
import { Hint } from "@/ui/layout";
import { Progress, Spinner } from "@/ui/states";
import styles from "./Pending.module.css";
import type { AdviceState } from "./useAdvice";

/** Stands in for advice that is under way, was cancelled or failed. */
export function Pending({ what, asking }: { what: string; asking: AdviceState<unknown> }) {
  const { error, cancelled, job } = asking;
  if (error || cancelled) {
    return (
      <Hint role={error ? "alert" : "status"}>
        {error ? `This could not be worked out. ${error.message}` : "Cancelled."}{" "}
        <Button variant="link" onClick={asking.again}>
          Try again
        </Button>
      </Hint>
    );
  }
  return (
    <div className={styles.pending} aria-busy>
      {job?.fraction ? <Progress label={what} fraction={job.fraction} /> : <Spinner />}
      <Hint>{job?.stage ?? "Starting"}…</Hint>
      <Button small variant="quiet" aria-label={`Cancel ${what}`} onClick={asking.cancel}>
        Cancel
      </Button>
    </div>
  );
}

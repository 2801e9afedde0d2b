import type { ReactNode } from "react";
import { Button } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Loading } from "@/ui/states";
import type { Comparison, FreshCompromise } from "./queries";
import { doubtsInWords, leftOutInWords } from "./wording";

const TO_COUNT_EXCLUDED =
  "To count a view that is ruled out, widen or withdraw the statement on the Workshop, such as the margin of the official weights.";

interface OutcomeProps {
  fresh: FreshCompromise;
  children: (comparison: Comparison) => ReactNode;
}

/** A facilitator's comparison with its caveats, or else why there is none. */
export function Outcome({ fresh, children }: OutcomeProps) {
  const { comparison, working, problem, retry, searchLonger } = fresh;
  if (problem) {
    const again = (
      <Button small onClick={retry}>
        Try again
      </Button>
    );
    return (
      <Notice title="The views could not be compared" actions={again}>
        {problem}
      </Notice>
    );
  }
  if (!comparison) return <Loading>Comparing the views…</Loading>;
  const excluded = comparison.left_out.some(({ reason }) => reason === "excluded");
  const remedy = excluded ? [TO_COUNT_EXCLUDED] : [];
  const caveats = [...leftOutInWords(comparison), ...remedy, ...doubtsInWords(comparison)];
  return (
    <Stack gap={2} aria-busy={working}>
      {children(comparison)}
      {caveats.length > 0 && (
        <Hint>
          {caveats.join(" ")}{" "}
          {comparison.gap > 0 && (
            <Button small variant="quiet" busy={working} onClick={searchLonger}>
              Search longer
            </Button>
          )}
        </Hint>
      )}
    </Stack>
  );
}

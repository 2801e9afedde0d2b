import { Eye, Lock, Radio } from "lucide-react";
import type { Schemas } from "@/api/types";
import { formatCount, formatNumber } from "@/ui/format";
import { Progress } from "@/ui/states";
import styles from "./rounds.module.css";
import { STATE_WORDS } from "./wording";

const ICONS = { open: Radio, closed: Lock, revealed: Eye };

interface LiveCountProps {
  round: Schemas["RoundSummary"];
  turnout: Schemas["Turnout"];
}

/** How many have answered. Follows its font size. */
export function LiveCount({ round, turnout: { answered, eligible, cells } }: LiveCountProps) {
  const Icon = ICONS[round.state];
  // Someone may have answered and then lost the right to.
  const asked = Math.max(eligible, answered);
  return (
    <div className={styles.count}>
      <p role="status" aria-label="Turnout">
        <b>
          {formatNumber(answered)} of {formatNumber(asked)}
        </b>{" "}
        answered{cells > 0 && ` · ${formatCount(cells, "score")}`}
      </p>
      <p className={styles.state}>
        <Icon /> {STATE_WORDS[round.state]}
      </p>
      <Progress label="Share who have answered" fraction={answered / Math.max(asked, 1)} />
    </div>
  );
}

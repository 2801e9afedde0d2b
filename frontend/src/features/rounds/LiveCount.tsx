import { Eye, Lock, Radio } from "lucide-react";
import type { Schemas } from "@/api/types";
import { formatCount, formatNumber } from "@/ui/format";
import { Progress } from "@/ui/states";
import styles from "./rounds.module.css";
import { STATE_WORDS } from "./wording";

const ICONS = { open: Radio, closed: Lock, revealed: Eye };
const VERBS = { weights: "answered", scores: "answered", vote: "voted" };

interface LiveCountProps {
  round: Schemas["RoundSummary"];
  turnout: Schemas["Turnout"];
}

/** How many have finished. Follows its font size. */
export function LiveCount({
  round,
  turnout: { answered, asked, finished, cells },
}: LiveCountProps) {
  const Icon = ICONS[round.state];
  const done = finished ?? answered;
  const facts = [
    round.kind === "scores" && finished !== null ? "finished" : VERBS[round.kind],
    answered > done && `${formatNumber(answered - done)} in\u00a0part`,
    cells > 0 && formatCount(cells, "score"),
  ];
  return (
    <div className={styles.count}>
      <p role="status" aria-label="Turnout">
        <b>
          {formatNumber(done)} of {formatNumber(asked)}
        </b>{" "}
        {facts.filter(Boolean).join(" · ")}
      </p>
      <p className={styles.state}>
        <Icon /> {STATE_WORDS[round.state]}
      </p>
      <Progress label="Share who have finished" fraction={done / Math.max(asked, 1)} />
    </div>
  );
}

import { useState } from "react";
import type { SolvedPhase } from "@/api/types";
import { WeightHelp } from "@/features/phases/Swings";
import { WeightsTable, weightsNote } from "@/features/phases/WeightsTable";
import { treeRows } from "@/model/objectives";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import type { Topic } from "./compose/Composer";
import styles from "./workshop.module.css";

/** A tree with more rows than this starts folded to its top. */
const SHOWN_AT_FIRST = 10;

interface WeightsCardProps {
  phase: SolvedPhase;
  onTopic?: (topic: Topic) => void;
}

/** The range that the statements leave open to each weight. */
export function WeightsCard({ phase, onTopic }: WeightsCardProps) {
  const { model: tree, official_weights: official } = phase;
  const [whole, setWhole] = useState(false);
  const foldable = Boolean(tree.objectives?.length) && treeRows(tree).length > SHOWN_AT_FIRST;
  const topOnly = foldable && !whole;
  const note = weightsNote({ tree, official });
  const edit = official && onTopic && (
    <Button small variant="quiet" onClick={() => onTopic({ kind: "official", atOnce: true })}>
      Edit official weights
    </Button>
  );
  return (
    <Card
      title="Weights still open"
      className={official?.tag ? styles.across : undefined}
      actions={
        <>
          {edit}
          <WeightHelp />
        </>
      }
    >
      <WeightsTable {...{ tree, official, topOnly }} ranges={phase.result} />
      {(note || foldable) && (
        <Hint>
          {note}{" "}
          {official?.tag && tree.objectives?.length && !topOnly
            ? "Inside an objective, the figures are shares of it. "
            : null}
          {foldable && (
            <Button variant="link" onClick={() => setWhole(!whole)}>
              {whole ? "Show only the top" : "Show the whole tree"}
            </Button>
          )}
        </Hint>
      )}
    </Card>
  );
}

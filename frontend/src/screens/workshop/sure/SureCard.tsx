import { type ReactNode, useState } from "react";
import type { Schemas, SolvedPhase } from "@/api/types";
import { useBranch } from "@/features/advice/actions";
import { NameLists } from "@/features/phases/ProjectNames";
import { labeller } from "@/model/labels";
import { Pending } from "@/shell/Pending";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Hint, Row } from "@/ui/layout";
import { Move } from "../Move";
import { type RobustnessCheck, useRobustness, useZero } from "./checks";
import { RobustnessDialog } from "./RobustnessDialog";
import styles from "./sure.module.css";

interface SureCardProps {
  phase: SolvedPhase;
  onSelect: (projectId: string) => void;
}

/** What the answer hangs on: where the scales start, and the margin of the official weights. */
export function SureCard({ phase, onSelect }: SureCardProps) {
  const robustness = useRobustness(phase);
  // Only a proven status can be shown to change. An estimate that goes on would restart the check.
  const checkable =
    phase.state === "done" && phase.result.projects.some(({ proven, chosen }) => proven && !chosen);
  const asking = useZero(phase, checkable);
  const zero = asking.answer;
  const depends = zero?.cases.filter(({ moved }) => moved.length > 0) ?? [];
  if (!robustness.possible && depends.length === 0) return null;
  const remarks = zero?.sentences.filter((text) => depends.every((one) => one.sentence !== text));
  return (
    <Card title="How sure is this?">
      <dl className={styles.checks}>
        {robustness.possible && (
          <div>
            <dt>The weights</dt>
            <dd>
              <Weights {...{ phase, robustness, onSelect }} />
            </dd>
          </div>
        )}
        <div>
          <dt>
            Where zero is <ZeroHelp />
          </dt>
          <dd>
            {!checkable && <Hint>The analysis has proven no status that could be checked.</Hint>}
            {checkable && !zero && <Pending what="checking the scales" asking={asking} />}
            {depends.map((each) => (
              <OtherZero key={each.origin} other={each} {...{ phase, onSelect }} />
            ))}
            {remarks && remarks.length > 0 && <Hint>{remarks.join(" ")}</Hint>}
          </dd>
        </div>
      </dl>
    </Card>
  );
}

function Offer(props: { action: string; onAsk: () => void; children: ReactNode }) {
  return (
    <div className={styles.offer}>
      <p>{props.children}</p>
      <Button small onClick={props.onAsk}>
        {props.action}
      </Button>
    </div>
  );
}

function Weights({ phase, robustness, onSelect }: SureCardProps & { robustness: RobustnessCheck }) {
  const [listing, setListing] = useState(false);
  const found = robustness.asking.answer;
  if (!robustness.asked) {
    return (
      <Offer action="How robust?" onAsk={robustness.ask}>
        How far can the official weights move before a status changes?
      </Offer>
    );
  }
  if (!found) return <Pending what="moving the weights" asking={robustness.asking} />;
  return (
    <>
      <Offer action="Show each project" onAsk={() => setListing(true)}>
        {found.sentences.join(" ")}
      </Offer>
      {listing && (
        <RobustnessDialog {...{ phase, found, onSelect }} onClose={() => setListing(false)} />
      )}
    </>
  );
}

/** If more projects move than this, only the first two kinds of move are listed at first. */
const [FEW_MOVES, GROUPS_AT_FIRST] = [8, 2];

const ZERO_ACTIONS: Record<Schemas["ZeroCase"]["origin"], string> = {
  worst_score: "Try starting at the worst scores",
  zero: "Try starting at 0",
};

type OtherZeroProps = SureCardProps & { other: Schemas["ZeroCase"] };

function OtherZero({ phase, other, onSelect }: OtherZeroProps) {
  const branch = useBranch(phase.number);
  const [whole, setWhole] = useState(other.moved.length <= FEW_MOVES);
  const groups = new Map<string, [ReactNode, string[]]>();
  for (const { id, before, after } of other.moved) {
    const key = `${before.status} ${after.status}`;
    const heading =
      before.status === after.status ? "Another level" : <Move from={before} to={after} />;
    groups.set(key, [heading, [...(groups.get(key)?.[1] ?? []), id]]);
  }
  const lists = [...groups.values()];
  const hidden = whole ? [] : lists.slice(GROUPS_AT_FIRST).flatMap(([, ids]) => ids);
  return (
    <>
      {branch ? (
        <Offer action={ZERO_ACTIONS[other.origin]} onAsk={() => branch(other.changes, other.label)}>
          {other.sentence}
        </Offer>
      ) : (
        <p>{other.sentence}</p>
      )}
      <div className={styles.moves}>
        <NameLists
          lists={whole ? lists : lists.slice(0, GROUPS_AT_FIRST)}
          nameOf={labeller(phase.model.projects)}
          projects={phase.model.projects}
          onSelect={onSelect}
        />
      </div>
      {hidden.length > 0 && (
        <Row>
          <Hint>
            <Button variant="link" onClick={() => setWhole(true)}>
              Show {formatCount(hidden.length, "other project")}
            </Button>
          </Hint>
        </Row>
      )}
    </>
  );
}

function ZeroHelp() {
  return (
    <Help topic="Where zero is">
      <p>
        A project is worth its distance from the worst end of each scale. If that end lies far below
        every score, a project earns much by merely being funded, so many cheap ones beat a few good
        ones.
      </p>
      <p>
        Put the worst end at the score where a project is no better than doing nothing. The what-if
        moves both ends of a scale alike, so the weights keep their meaning.
      </p>
    </Help>
  );
}

import type { SolvedPhase } from "@/api/types";
import { type EditedChoice, startChoice, startingEntries } from "@/features/decision/choice";
import { differences, entriesIn } from "@/features/decision/entries";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { Outcome } from "@/features/rounds/compromise/Outcome";
import {
  type Comparison,
  roundWithViews,
  useFreshCompromise,
} from "@/features/rounds/compromise/queries";
import { lossesInWords, lossFigure, ownerOf } from "@/features/rounds/compromise/wording";
import type { Source } from "@/features/rounds/queries";
import { useRoom } from "@/features/rounds/room";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Row } from "@/ui/layout";
import { Table } from "@/ui/Table";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { OfferFigures } from "./Figures";

interface CompromiseProps {
  phase: SolvedPhase;
  /** The decision, once it is started. */
  edited?: EditedChoice;
  onStart: (edited: EditedChoice) => void;
}

/** The compromise of the round in the address, or else the decision's own, or else the latest. */
export function CompromiseCard(props: CompromiseProps) {
  const session = useOpenSession();
  const [asked] = useSearchSetting("round");
  const wanted = asked ? Number(asked) : props.edited?.compromise?.round;
  const round = roundWithViews(useRoom(session.id).room, wanted);
  if (!round || props.phase.number !== session.current) return null;
  return <OfRound key={round.id} source={{ session: session.id, round }} {...props} />;
}

function OfRound({ source, phase, edited, onStart }: CompromiseProps & { source: Source }) {
  const fresh = useFreshCompromise(source);
  const { comparison, working, problem } = fresh;
  const compromise = comparison && { round: source.round.id, plan: comparison.plan };
  const choice: EditedChoice = {
    ...(edited ?? startChoice(phase, "compromise")),
    rule: "compromise",
    compromise,
  };
  const taken = edited?.rule === "compromise" && sameStart(edited, choice, phase);
  const start = comparison?.phase === phase.number && !problem && !taken && (
    <Button small={Boolean(edited)} busy={false} onClick={() => onStart(choice)}>
      Start from the {edited?.rule === "compromise" ? "newer " : ""}compromise
    </Button>
  );
  const estimate = comparison?.gap ? " · estimate" : "";
  return (
    <Card
      title={edited ? "Who loses" : "The compromise"}
      note={comparison && working ? "updating…" : `round ${source.round.id}${estimate}`}
      actions={!edited && start}
    >
      <Outcome fresh={fresh}>
        {(found) => (
          <>
            <p>{lossesInWords(found)}</p>
            {edited ? <Losses comparison={found} /> : <Offer {...{ phase, choice }} />}
          </>
        )}
      </Outcome>
      {edited && start && <Row>{start}</Row>}
    </Card>
  );
}

function sameStart(one: EditedChoice, other: EditedChoice, phase: SolvedPhase): boolean {
  const moves = differences(startingEntries(one, phase), startingEntries(other, phase));
  return Object.values(moves).every(({ length }) => length === 0);
}

function Offer({ phase, choice }: { phase: SolvedPhase; choice: EditedChoice }) {
  const entries = startingEntries(choice, phase);
  const usual = entriesIn(phase.result.minimax_regret);
  const { entering, leaving, changed } = differences(usual, entries);
  const describer = useDescriber(phase);
  return (
    <>
      <OfferFigures {...{ phase, entries }} />
      <NameLists
        nameOf={describer(entries)}
        lists={[["New or changed against the recommended portfolio", [...entering, ...changed]]]}
      />
      <NameLists
        nameOf={describer(usual)}
        lists={[["Only in the recommended portfolio", leaving]]}
      />
    </>
  );
}

function Losses({ comparison: { views, value } }: { comparison: Comparison }) {
  if (views.length === 0) return null;
  const column = (header: string, field: "under_proposal" | "under_compromise") => ({
    key: field,
    header,
    numeric: true,
    cell: ({ [field]: loss }: (typeof views)[number]) => loss && lossFigure(loss, value),
  });
  return (
    <Table
      label="Greatest loss in each view"
      maxHeight="16rem"
      rows={views}
      rowKey={(view) => views.indexOf(view)}
      columns={[
        { key: "owner", header: "Greatest loss", cell: ownerOf },
        column("Decision", "under_proposal"),
        column("Compromise", "under_compromise"),
      ]}
    />
  );
}

import { useEffect, useMemo, useState } from "react";
import { useBands } from "@/api/queries";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import { isActive } from "@/ui/ProjectFilter";
import type { ProjectQuery } from "@/ui/projectQuery";
import { LoadingOrError } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { BudgetsCard } from "./budgets/BudgetsCard";
import { BudgetDialog, PickDialog } from "./budgets/budgetDialogs";
import { CriteriaCard } from "./criteria/CriteriaCard";
import { CriterionDialog } from "./criteria/CriterionDialog";
import { GroupingDialog } from "./criteria/GroupingDialog";
import { ObjectiveDialog } from "./criteria/ObjectiveDialog";
import { DraftCard } from "./draft/DraftCard";
import { DraftNotices } from "./draft/DraftNotices";
import { DraftReminder } from "./draft/DraftReminder";
import { SetAsideNotice } from "./draft/SetAsideNotice";
import { DraftContext, useDraft, useDraftStore } from "./draft/useDraft";
import { GridCard } from "./grid/GridCard";
import { useRows } from "./grid/rows";
import { nextSpot } from "./grid/selection";
import { useGrid } from "./grid/useGrid";
import type { Opening } from "./PartsCard";
import { PeriodsCard } from "./periods/PeriodsCard";
import { NoPeriodsDialog, PeriodsDialog } from "./periods/PeriodsDialog";
import styles from "./projects.module.css";
import { RuleDialog } from "./rules/RuleDialog";
import { RulesCard } from "./rules/RulesCard";
import { SetUp } from "./SetUp";
import { columnsOf } from "./sheet/columns";
import { flawsOf } from "./sheet/flaws";
import { mandatoryIn } from "./sheet/mandatory";
import { tagsOf } from "./sheet/sheet";
import { TagsCard } from "./tags/TagsCard";

export function ProjectsScreen() {
  const session = useOpenSession();
  const { data: store, error, refetch } = useDraftStore(session);
  const title = `Projects · ${session.name}`;
  if (!store) {
    return (
      <Page title={title} narrow>
        <Card>
          <LoadingOrError {...{ error, refetch }} />
        </Card>
      </Page>
    );
  }
  return (
    <DraftContext value={store}>
      <Projects title={title} />
    </DraftContext>
  );
}

function Projects({ title }: { title: string }) {
  const { sheet, stored, status, locked } = useDraft();
  const [opening, setOpening] = useState<Opening | null>(null);
  const [sort, setSort] = useSearchSetting("sort");
  const [sought, setSought] = useSearchSetting("search");
  // The address is updated too late for typing, so the search box has a state of its own.
  const [query, setQuery] = useState<ProjectQuery>({ search: sought ?? "" });
  const everyProject = useBands(useOpenSession().id).data?.projects ?? [];

  // Once it is shown, the Mandatory column stays even if its last tick is cleared.
  const [ticks, setTicks] = useState(false);
  if (!ticks && mandatoryIn(sheet).size > 0) setTicks(true);

  const columns = useMemo(() => columnsOf(sheet, [...tagsOf(sheet).keys()], ticks), [sheet, ticks]);
  const flaws = useMemo(
    () => flawsOf(sheet, columns, stored, status.flaws, status.rule_texts),
    [sheet, columns, stored, status],
  );
  const rows = useRows(sheet, columns, { ...query, sort });
  const retired = everyProject.map(({ id }) => id);
  const grid = useGrid(rows, columns, retired);

  function onSearch({ search, tag }: ProjectQuery) {
    setQuery({ search, tag });
    setSought(search || null);
    grid.reset();
  }

  function onSort(order: string | null) {
    setSort(order);
    grid.reset();
  }

  const [seeking, setSeeking] = useState(false);
  function goToNextFlaw() {
    const spot = nextSpot(grid.selection.cursor, grid.last, ({ row, column }) =>
      Boolean(flaws.cells.get(rows[row]?.id ?? "")?.has(columns[column]?.key ?? "")),
    );
    if (spot) grid.goTo(spot);
    // The search hides them all, so it is cleared and the grid looked through again.
    else onSearch({ search: "" });
    setSeeking(!spot && isActive(query));
  }
  useEffect(() => {
    if (seeking) goToNextFlaw();
  });

  // These cards add up whole columns, so they must not render again whenever the cursor moves.
  const parts = useMemo(
    () => (
      <>
        <CriteriaCard onOpen={setOpening} />
        <BudgetsCard onOpen={setOpening} />
        <PeriodsCard onOpen={setOpening} />
        <RulesCard onOpen={setOpening} />
        <TagsCard />
      </>
    ),
    [],
  );
  const [draftCard, setDraftCard] = useState<HTMLElement | null>(null);
  const aside = (
    <>
      {!locked && (
        <div ref={setDraftCard}>
          <DraftCard flaws={flaws} onNextFlaw={goToNextFlaw} />
        </div>
      )}
      {parts}
      {draftCard && <DraftReminder card={draftCard} />}
    </>
  );
  return (
    <div className={styles.screen}>
      <Page title={title} aside={aside}>
        <DraftNotices />
        <SetAsideNotice />
        {(sheet.projects.length === 0 || sheet.criteria.length === 0) && (
          <SetUp
            onCriterion={() => setOpening({ kind: "criterion" })}
            onBudget={() => setOpening({ kind: "budget" })}
            onPick={() => setOpening({ kind: "pick" })}
          />
        )}
        <GridCard view={{ ...query, sort }} {...{ grid, flaws, onSearch, onSort }} />
        {opening && <PartDialog opening={opening} onClose={() => setOpening(null)} />}
      </Page>
    </div>
  );
}

function PartDialog({ opening, onClose }: { opening: Opening; onClose: () => void }) {
  switch (opening.kind) {
    case "criterion":
      return <CriterionDialog criterion={opening.part} onClose={onClose} />;
    case "budget":
      return <BudgetDialog resource={opening.part} yearly={opening.yearly} onClose={onClose} />;
    case "objective":
      return <ObjectiveDialog objective={opening.part} onClose={onClose} />;
    case "grouping":
      return <GroupingDialog onClose={onClose} />;
    case "periods":
      return <PeriodsDialog onClose={onClose} />;
    case "no periods":
      return <NoPeriodsDialog onClose={onClose} />;
    case "pick":
      return <PickDialog onClose={onClose} />;
    case "rule":
      return <RuleDialog rule={opening.part} onClose={onClose} />;
  }
}

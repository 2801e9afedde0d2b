import { Pencil } from "lucide-react";
import { useMemo, useState } from "react";
import type { PlanEntry, SolvedPhase } from "@/api/types";
import { optionsOf } from "@/model/labels";
import { useApply, useOpenSession } from "@/shell/openSession";
import { Button, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { FormDialog } from "@/ui/FormDialog";
import { formatAmount, formatNumber, formatRounded } from "@/ui/format";
import { Field, NumberInput, Select } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { dividingTags } from "@/ui/projectQuery";
import { ErrorState, Loading } from "@/ui/states";
import { reportDone } from "@/ui/Toasts";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { floorChanges, suggestedFloor } from "./floors";
import { cellUnit, GroupsTable, groupName, rangeNote } from "./GroupsTable";
import styles from "./groups.module.css";
import { type Group, type Grouping, useGrouping } from "./queries";

const SHOWN_AT_FIRST = 12;

interface GroupsCardProps {
  phase: SolvedPhase;
  /** The decision being made. Without it, the recommendation is that of minimax regret. */
  entries?: ReadonlyMap<string, PlanEntry>;
  /** Whether a row can become a floor, in a phase that follows this one. */
  floors?: boolean;
}

/** Who gets what. Nothing where no tag divides the projects. */
export function GroupsCard(props: GroupsCardProps) {
  const { projects } = props.phase.model;
  const tags = useMemo(() => [...dividingTags(projects).keys()], [projects]);
  return tags.length > 0 && <Groups {...props} tags={tags} />;
}

function Groups({ phase, entries, floors, tags }: GroupsCardProps & { tags: string[] }) {
  const session = useOpenSession();
  const { resources = [] } = phase.model;
  const [askedTag, setTag] = useSearchSetting("by");
  const [askedResource, setResource] = useState("");
  const [whole, setWhole] = useState(false);
  const [typing, setTyping] = useState<Group | null>(null);
  const tag = tags.find((each) => each === askedTag);
  const resource = (resources.find(({ id }) => id === askedResource) ?? resources[0])?.id;
  const plan = entries && Object.fromEntries(entries);
  const query = useGrouping(session.id, phase.number, { tag, resource, plan });
  const { data: grouping, error, isPlaceholderData: stale } = query;
  const { applyThen, busy } = useApply(phase.number);

  const controls = (
    <>
      {resource && resources.length > 1 && (
        <Select
          label="Budget to add up"
          value={resource}
          options={optionsOf(resources)}
          onChange={setResource}
        />
      )}
      {tags.length > 1 && (
        <Select
          label="Group by"
          value={tag ?? grouping?.tag ?? ""}
          options={tags.map((value) => ({ value, label: `By ${value}` }))}
          onChange={setTag}
        />
      )}
    </>
  );
  if (error || !grouping) {
    return (
      <Card title="Who gets what" actions={controls}>
        {error ? <ErrorState error={error} onRetry={query.refetch} /> : <Loading />}
      </Card>
    );
  }

  const { groups, unit } = grouping;
  const setFloor = (group: Group, min: number) =>
    applyThen(floorChanges(phase.model, grouping, group.value, min), (number) =>
      reportDone(
        `Phase ${number} adds the rule that ${groupName(grouping.tag, group)} gets at least ${formatAmount(min, unit)}. It can push other projects out.`,
      ),
    );
  const action = (group: Group) => {
    const [name, floor] = [groupName(grouping.tag, group), suggestedFloor(group)];
    return (
      <span className={styles.floor}>
        {floor !== undefined && (
          <Button
            small
            busy={busy || stale}
            title={`Add the rule that ${name} gets at least ${formatAmount(floor, unit)}`}
            aria-label={`Give ${name} a floor of ${formatRounded(floor, unit)}`}
            onClick={() => setFloor(group, floor)}
          >
            ≥ {formatRounded(floor, cellUnit(grouping))}
          </Button>
        )}
        <IconButton
          small
          label={`Type a floor for ${name}`}
          busy={busy || stale}
          onClick={() => setTyping(group)}
        >
          <Pencil />
        </IconButton>
      </span>
    );
  };
  const rows = whole ? groups : groups.slice(0, SHOWN_AT_FIRST);
  const notes = [grouping.resource === null && "in projects", !grouping.exact && "estimate"];
  return (
    <Card title="Who gets what" note={notes.filter(Boolean).join(" · ")} actions={controls}>
      <div aria-busy={stale}>
        <GroupsTable
          {...{ grouping, rows }}
          decided={Boolean(entries)}
          action={floors && !session.signed_off ? action : undefined}
        />
      </div>
      <Hint>
        {rangeNote(grouping)}{" "}
        {rows.length < groups.length && (
          <Button variant="link" onClick={() => setWhole(true)}>
            Show all {formatNumber(groups.length)} groups
          </Button>
        )}
      </Hint>
      {typing && (
        <FloorDialog
          grouping={grouping}
          group={typing}
          onFloor={(min) => setFloor(typing, min)}
          onClose={() => setTyping(null)}
        />
      )}
    </Card>
  );
}

interface FloorDialogProps {
  grouping: Grouping;
  group: Group;
  onFloor: (min: number) => void;
  onClose: () => void;
}

function FloorDialog({ grouping: { tag, unit }, group, onFloor, onClose }: FloorDialogProps) {
  const [min, setMin] = useState<number | null>(group.limit.floor ?? suggestedFloor(group) ?? null);
  const isValid = min !== null && min > 0;
  return (
    <FormDialog
      title={`A floor for ${groupName(tag, group)}`}
      description="It becomes a rule in a new phase, which Undo takes back."
      verb="Add the floor"
      busy={!isValid}
      onSubmit={() => {
        if (!isValid) return;
        onFloor(min);
        onClose();
      }}
      onClose={onClose}
    >
      <Field label="It gets at least" hint={`It requests ${formatAmount(group.requested, unit)}.`}>
        <NumberInput unit={unit} value={min} onChange={setMin} />
      </Field>
    </FormDialog>
  );
}

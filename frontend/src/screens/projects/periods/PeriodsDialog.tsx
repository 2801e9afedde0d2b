import { Plus } from "lucide-react";
import { useState } from "react";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { formatPercent, tidy } from "@/ui/format";
import { Checkbox, NumberInput, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { Warnings } from "../Consequences";
import { RowList } from "../criteria/RowList";
import { useSheetAsOpened } from "../draft/useDraft";
import type { Sheet } from "../sheet/sheet";
import {
  delayedIn,
  lostWithPeriods,
  MOST_PERIODS,
  type PeriodRow,
  periodAfter,
  periodBefore,
  periodNotices,
  periodsFlaw,
  setPeriods,
  withAnyStart,
  withoutPeriods,
} from "./periods";

export function PeriodsDialog({ onClose }: { onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const old = sheet.periods ?? [];
  const [rows, setRows] = useState<PeriodRow[]>(() =>
    old.length > 0
      ? old.map((name, key) => ({ key, name, was: name }))
      : [1, 2, 3].map((key) => ({ key, name: String(new Date().getFullYear() + key) })),
  );
  const [percent, setPercent] = useState<number | null>(tidy((sheet.delay_loss ?? 0) * 100));
  const [anyStart, setAnyStart] = useState(old.length === 0);
  const [tried, setTried] = useState(false);

  const loss = tidy((percent ?? 0) / 100);
  const sound = loss >= 0 && loss < 1;
  function edit(each: Sheet) {
    const timed = setPeriods(each, rows, loss);
    return anyStart ? withAnyStart(timed) : timed;
  }
  function addEarlier() {
    const key = Math.max(...rows.map((row) => row.key)) + 1;
    const name = periodBefore(rows[0]?.name ?? "");
    const wasRemoved = old[old.indexOf(rows[0]?.was ?? "") - 1] === name;
    setRows([{ key, name, ...(wasRemoved && { was: name }) }, ...rows]);
  }
  const [after, misnamed] = [edit(sheet), periodsFlaw(rows)];
  const flaw =
    misnamed ?? (sound ? synergyFlaw(after) : "Give the loss as a number from 0 to under 100 %.");

  return (
    <FormDialog
      title={old.length > 0 ? "Periods" : "Plan over several years"}
      description="A portfolio says when each project starts, and costs can be spread over the periods."
      verb="Save"
      error={tried ? flaw : null}
      onSubmit={() => (flaw ? setTried(true) : finish(edit))}
      onClose={onClose}
    >
      <Stack gap={1} style={{ alignItems: "start" }}>
        {old.length > 0 && rows.length > 0 && rows.length < MOST_PERIODS && (
          <Button small onClick={addEarlier}>
            <Plus /> Add an earlier period
          </Button>
        )}
        <RowList
          noun="period"
          rows={rows}
          most={MOST_PERIODS}
          blank={{ name: periodAfter(rows.at(-1)?.name ?? "") }}
          onChange={(changed) => setRows(changed.map((row) => restored(row, rows, old)))}
        >
          {(row, change, name) => (
            <>
              Period {rows.indexOf(row) + 1} is{" "}
              <TextInput
                label={`Name of ${name}`}
                size={Math.max(row.name.length, 6)}
                maxLength={200}
                value={row.name}
                onChange={(name) => change({ name })}
              />
            </>
          )}
        </RowList>
      </Stack>
      <Stack gap={1}>
        <Sentence>
          A project loses{" "}
          <NumberInput label="Loss for delay" unit="%" value={percent} onChange={setPercent} /> % of
          its value for each period that it waits.
        </Sentence>
        {sound && !misnamed && rows.length > 1 && (
          <Hint>
            {loss > 0
              ? `One that starts in ${rows.at(-1)?.name} keeps ${formatPercent((1 - loss) ** (rows.length - 1))} of it.`
              : "With no loss, a late start is as good as an early one."}
          </Hint>
        )}
      </Stack>
      {old.length === 0 && sheet.projects.length > 0 && (
        <Stack gap={1}>
          <Checkbox value={anyStart} onChange={setAnyStart}>
            Let every project start in any period
          </Checkbox>
          <Hint>
            Otherwise each starts in the first. You can change them one by one in the grid.
          </Hint>
        </Stack>
      )}
      {!misnamed && <Warnings title="What follows" lines={periodNotices(sheet, rows, after)} />}
    </FormDialog>
  );
}

/** If the last period is removed and added again, it keeps its starts and pots. */
function restored(row: PeriodRow, before: PeriodRow[], old: string[]): PeriodRow {
  const isNew = !before.some(({ key }) => key === row.key);
  const previous = old[old.indexOf(row.name) - 1];
  return isNew && previous && before.at(-1)?.was === previous ? { ...row, was: row.name } : row;
}

function synergyFlaw(sheet: Sheet): string | null {
  const synergies = sheet.rules.filter((rule) => rule.kind === "synergy");
  const late = synergies.map((rule) => delayedIn(rule, sheet)).find(Boolean);
  if (!late) return null;
  return `${late} gains or loses scores together with other projects, and those cannot lose value with delay. Set the loss to 0, or let those projects start only in the first period.`;
}

export function NoPeriodsDialog({ onClose }: { onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  return (
    <FormDialog
      danger
      title="Plan without periods?"
      description="This changes the draft. Earlier phases stay as they are."
      verb="Remove"
      onSubmit={() => finish(withoutPeriods)}
      onClose={onClose}
    >
      <Warnings title="Other things depend on them" lines={lostWithPeriods(sheet)} />
    </FormDialog>
  );
}

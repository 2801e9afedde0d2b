import { Pencil, Plus, X } from "lucide-react";
import { type ClipboardEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { Button, IconButton } from "@/ui/Button";
import { isBlock } from "@/ui/clipboard";
import type { Unit } from "@/ui/format";
import { Checkbox, NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Row, Stack } from "@/ui/layout";
import styles from "../parts.module.css";
import { GroupPicker } from "../rules/GroupPicker";
import { groupingTagsOf, type Sheet, withValue } from "../sheet/sheet";
import {
  blankRow,
  describeRow,
  nameAfter,
  type PotRow,
  pastedAmounts,
  type Series,
  titleOf,
  valuesOf,
} from "./potRows";

/** With more sentences, those not being edited are plain text. */
const MOST_OPEN = 3;

interface PotsProps {
  sheet: Sheet;
  unit: Unit;
  rows: PotRow[];
  onChange: (rows: PotRow[]) => void;
}

export function PotsEditor({ sheet, unit, rows, onChange }: PotsProps) {
  const [folded, setFolded] = useState(() =>
    rows.length > MOST_OPEN ? rows.filter(({ was }) => was.size > 0).map(({ key }) => key) : [],
  );
  const [list, adder] = [useRef<HTMLUListElement>(null), useRef<HTMLButtonElement>(null)];

  /** Renders the update at once, so that the row it opens can take the focus. */
  function openRow(place: number, update: () => void) {
    flushSync(update);
    list.current?.children[place]?.querySelector("select")?.focus();
  }
  const unfold = (key: number) => setFolded(folded.filter((each) => each !== key));

  return (
    <div>
      <ul ref={list} className={styles.pots} aria-label="Pots">
        {rows.map((row, place) => (
          <li key={row.key} aria-label={`Pot ${place + 1}`}>
            {folded.includes(row.key) ? (
              <>
                <p>
                  {titleOf(row)}: {describeRow(row, sheet, unit)}
                </p>
                <IconButton
                  label={`Edit ${titleOf(row)}`}
                  onClick={() => openRow(place, () => unfold(row.key))}
                >
                  <Pencil />
                </IconButton>
              </>
            ) : (
              <PotSentence
                {...{ sheet, unit, row }}
                change={(changed) => onChange(rows.with(place, { ...row, ...changed }))}
              />
            )}
            <IconButton
              label={`Remove ${titleOf(row) || `pot ${place + 1}`}`}
              onClick={() => {
                unfold(row.key);
                onChange(rows.toSpliced(place, 1));
                adder.current?.focus();
              }}
            >
              <X />
            </IconButton>
          </li>
        ))}
      </ul>
      <Row>
        <Button
          ref={adder}
          small
          onClick={() => openRow(rows.length, () => onChange([...rows, blankRow(rows)]))}
        >
          <Plus /> Add a pot
        </Button>
      </Row>
    </div>
  );
}

interface SentenceProps extends Pick<PotsProps, "sheet" | "unit"> {
  row: PotRow;
  change: (changed: Partial<PotRow>) => void;
}

/** "One pot named Grant, of 300 EUR, for those with Area urban, in any period". */
function PotSentence(props: SentenceProps) {
  const { sheet, unit, row, change } = props;
  const { series } = row;
  const periods = sheet.periods ?? [];
  const dividing = groupingTagsOf(sheet).flatMap(([tag, values]) => (values.length > 1 ? tag : []));
  const tags = new Set([...dividing, ...(series?.by === "tag" ? [series.tag] : [])]);
  const kinds = new Map<string, [string, Series | null]>([["one", ["One pot", null]]]);
  for (const tag of tags) kinds.set(`tag ${tag}`, [`One pot for each ${tag}`, { by: "tag", tag }]);
  if (periods.length > 0) {
    kinds.set("period", ["One pot for each period", { by: "period", carried: false }]);
  }

  const current = series?.by === "tag" ? `tag ${series.tag}` : (series?.by ?? "one");
  // Looking through the kinds with the arrow keys must not lose the amounts typed so far.
  const earlier = useRef(new Map<string, PotRow>());

  function choose(kind: string) {
    earlier.current.set(current, row);
    const next = kinds.get(kind)?.[1] ?? null;
    change(
      earlier.current.get(kind) ?? {
        series: next,
        name: "",
        amounts: new Map(),
        was: new Map(),
        tags: next?.by === "tag" ? withValue(row.tags ?? {}, next.tag) : row.tags,
        periods: next?.by === "period" ? null : row.periods,
      },
    );
  }

  return (
    <Stack gap={1}>
      <Sentence>
        <Select
          label="How many pots"
          value={current}
          options={[...kinds].map(([value, [label]]) => ({ value, label }))}
          onChange={choose}
        />{" "}
        named{" "}
        <TextInput
          label="Name of the pot"
          placeholder={series ? "after it" : "such as Grant"}
          title={series ? "Words to put before each pot’s name, if you like" : undefined}
          size={Math.max(row.name.length, 10)}
          maxLength={200}
          value={row.name}
          onChange={(name) => change({ name })}
        />{" "}
        {!series && (
          <>
            has{" "}
            <NumberInput
              label="Amount"
              unit={unit}
              value={row.amounts.get("") ?? null}
              onChange={(amount) => change({ amounts: new Map([["", amount]]) })}
            />{" "}
            {unit}{" "}
          </>
        )}
        for{" "}
        <GroupPicker
          narrowable
          sheet={sheet}
          within={series?.by === "tag" ? series.tag : undefined}
          value={row}
          onChange={(group) =>
            change({ ...group, name: nameAfter(row, { ...row, ...group }, sheet) })
          }
        />{" "}
        {series?.by !== "period" && (periods.length > 0 || row.periods) && <When {...props} />}
      </Sentence>
      {series && <Amounts key={titleOf({ ...row, name: "" })} {...props} />}
      {series?.by === "period" && (
        <Checkbox
          value={series.carried}
          onChange={(carried) => change({ series: { ...series, carried } })}
        >
          What is not spent carries over to later periods
        </Checkbox>
      )}
    </Stack>
  );
}

function When({ sheet, row: { periods: chosen }, change }: SentenceProps) {
  const periods = [...new Set([...(sheet.periods ?? []), ...(chosen ?? [])])];
  const toggled = (period: string, ticked: boolean) =>
    periods.filter((each) => (each === period ? ticked : chosen?.includes(each)));
  return (
    <>
      <Select
        label="When"
        value={chosen ? "some" : "any"}
        options={[
          { value: "any", label: "in any period" },
          { value: "some", label: "only in:" },
        ]}
        onChange={(when) => change({ periods: when === "any" ? null : [] })}
      />{" "}
      {chosen &&
        periods.map((period) => (
          <Checkbox
            key={period}
            className={styles.period}
            value={chosen.includes(period)}
            onChange={(ticked) => change({ periods: toggled(period, ticked) })}
          >
            {period}
          </Checkbox>
        ))}
    </>
  );
}

function Amounts({ sheet, unit, row, change }: SentenceProps) {
  const [notes, setNotes] = useState<string[]>([]);
  const values = valuesOf(row, sheet);

  function paste(event: ClipboardEvent, from: string) {
    const text = event.clipboardData.getData("text/plain");
    if (!isBlock(text)) return;
    event.preventDefault();
    const pasted = pastedAmounts(text, values, from, unit);
    change({ amounts: new Map([...row.amounts, ...pasted.amounts]) });
    setNotes(pasted.notes);
  }

  if (values.length === 0) return <Hint>No project has a value for this tag yet.</Hint>;
  return (
    <>
      <div className={styles.amounts}>
        {values.map((value) => (
          <div key={value}>
            <span aria-hidden>{value}</span>
            <NumberInput
              label={`Amount for ${value}`}
              placeholder="no pot"
              unit={unit}
              value={row.amounts.get(value) ?? null}
              onChange={(amount) => change({ amounts: new Map(row.amounts).set(value, amount) })}
              onPaste={(event) => paste(event, value)}
            />
          </div>
        ))}
      </div>
      <Hint aria-live="polite">
        {notes.join(" ") || "You can paste the amounts from a spreadsheet, with or without names."}
      </Hint>
    </>
  );
}

import { Fragment, useState } from "react";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount } from "@/ui/format";
import { Checkbox, NumberInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import styles from "./importing.module.css";
import { type ColumnView, columnsRatedLike, type Review, withColumns } from "./plan";

interface LevelsDialogProps {
  column: ColumnView;
  review: Review;
  onClose: () => void;
}

/** Gives each word of a criterion its score, at once for all columns with the same words. */
export function LevelsDialog({ column, review, onClose }: LevelsDialogProps) {
  const { preview, plan, onPlan } = review;
  const asked = preview.troubles.flatMap(({ kind, cells }) => (kind === "levels" ? cells : []));
  const suggested = (word: string) => {
    const suggestion = asked.find(({ text }) => text === word)?.suggestion;
    return suggestion ? Number(suggestion) : null;
  };
  const [levels, setLevels] = useState(() =>
    Object.entries(column.levels ?? {}).map(([word, score]) => ({
      word,
      score: score ?? suggested(word),
    })),
  );
  const [everywhere, setEverywhere] = useState(true);
  const [tried, setTried] = useState(false);
  const alike = columnsRatedLike(preview, column);
  const missing = levels.find(({ score }) => score === null);
  const save = () => {
    setTried(true);
    if (missing) return;
    const values = Object.fromEntries(levels.map(({ word, score }) => [word, score ?? 0]));
    onPlan(withColumns(plan, everywhere ? alike : [column], { levels: values }));
    onClose();
  };
  return (
    <FormDialog
      title={`The words in ${column.label}`}
      verb="Set the values"
      error={tried && missing ? `Give “${missing.word}” a value.` : null}
      onSubmit={save}
      onClose={onClose}
    >
      <Hint>
        Give 0 to what is worth as much as doing nothing, and less to a harm. A word worth 2 counts
        twice as much as one worth 1.
      </Hint>
      <div className={styles.levels}>
        {levels.map(({ word, score }) => (
          <Fragment key={word}>
            <span>{word}</span>
            <NumberInput
              label={`Value of ${word}`}
              value={score}
              onChange={(next) =>
                setLevels(levels.map((each) => (each.word === word ? { word, score: next } : each)))
              }
            />
          </Fragment>
        ))}
      </div>
      {alike.length > 1 && (
        <Checkbox value={everywhere} onChange={setEverywhere}>
          Also for the {formatCount(alike.length - 1, "other column")} with these words
        </Checkbox>
      )}
    </FormDialog>
  );
}

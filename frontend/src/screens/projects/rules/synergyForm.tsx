import { X } from "lucide-react";
import { labelOf } from "@/model/labels";
import { Button, IconButton } from "@/ui/Button";
import { formatList } from "@/ui/format";
import { Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import styles from "../projects.module.css";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";
import {
  blankEffect,
  type Effect,
  editableTargets,
  effectsOf,
  obstacleTo,
  synergyOf,
  type Target,
} from "./synergyEffects";

const WAYS = [
  { value: "falls", label: "falls by" },
  { value: "rises", label: "rises by" },
] as const;

interface Fields {
  listed: string[];
  effects: Effect[];
}

export const synergyForm: RuleForm<"synergy", Fields> = {
  description: "It counts in every portfolio that holds them all.",
  fieldsOf: (sheet, rule) => ({
    listed: rule?.projects ?? [],
    effects: rule ? effectsOf(rule, sheet) : editableTargets(sheet).slice(0, 1).map(blankEffect),
  }),
  ruleOf(_, { listed, effects }, sheet) {
    const rule = synergyOf(listed, effects);
    return typeof rule === "string" ? rule : (obstacleTo(rule, sheet) ?? rule);
  },
  Sentence: SynergySentence,
};

/** "With A and B together, Cost falls by 20,000 and Safety rises by 2." */
function SynergySentence({ sheet, fields, change }: SentenceProps<"synergy", Fields>) {
  const { effects } = fields;
  const unused = editableTargets(sheet).filter(({ key }) =>
    effects.every(({ target }) => target.key !== key),
  );
  const [next] = unused;
  const potted = sheet.resources.filter(({ pots }) => pots?.length).map(labelOf);
  return (
    <Stack gap={1}>
      <Sentence>
        With{" "}
        <ProjectPicker
          projects={sheet.projects}
          value={fields.listed}
          onChange={(listed) => change({ listed })}
        />{" "}
        together,
      </Sentence>
      {effects.map((effect, place) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a line keeps the focus as its target changes.
        <Sentence key={place}>
          {place > 0 && "and "}
          <EffectWords
            effect={effect}
            targets={[effect.target, ...unused]}
            onChange={(changed) => change({ effects: effects.with(place, changed) })}
          />{" "}
          {effects.length > 1 && (
            <IconButton
              small
              className={styles.chip}
              label={`Leave ${effect.target.label} unchanged`}
              onClick={() => change({ effects: effects.toSpliced(place, 1) })}
            >
              <X />
            </IconButton>
          )}
        </Sentence>
      ))}
      <Hint>
        It comes on top of their own costs and scores. A range such as 3-5 is fine.{" "}
        {next && (
          <Button
            variant="link"
            onClick={() => change({ effects: [...effects, blankEffect(next)] })}
          >
            Add another effect
          </Button>
        )}
      </Hint>
      {potted.length > 0 && (
        <Hint>
          {formatList(potted)} cannot change here, since a joint cost or saving belongs to no pot.
        </Hint>
      )}
    </Stack>
  );
}

interface EffectProps {
  effect: Effect;
  targets: Target[];
  onChange: (effect: Effect) => void;
}

function EffectWords({ effect, targets, onChange }: EffectProps) {
  const { target, way, amount } = effect;
  const retarget = (wanted: string) =>
    onChange({ ...effect, target: targets.find(({ key }) => key === wanted) ?? target });
  return (
    <>
      <Select
        label="What changes"
        value={target.key}
        options={targets.map(({ key, label }) => ({ value: key, label }))}
        onChange={retarget}
      />{" "}
      <Select
        label={`Direction of ${target.label}`}
        value={way}
        options={WAYS}
        onChange={(way) => onChange({ ...effect, way })}
      />{" "}
      <TextInput
        label={`Change in ${target.label}`}
        size={Math.max(amount.length, 6)}
        value={amount}
        onChange={(amount) => onChange({ ...effect, amount })}
      />{" "}
      {target.unit}
    </>
  );
}

import { optionsOf } from "@/model/labels";
import { formatAmount, formatCount, formatList } from "@/ui/format";
import { NumberInput, type Option, Select, Sentence } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { membersOf } from "../sheet/edits";
import { type Sheet, tagsOf, totalCost } from "../sheet/sheet";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";

const BOUNDS = (["at least", "at most", "between", "exactly"] as const).map((value) => ({
  value,
  label: value,
}));

type Kind = "count" | "spend";

interface Fields {
  resource: string;
  bound: (typeof BOUNDS)[number]["value"];
  amount: number | null;
  upTo: number | null;
  /** Whom it is about: those with these tags, or else those listed. */
  tags: Record<string, string> | null;
  listed: string[];
}

export const groupForm: RuleForm<Kind, Fields> = {
  fieldsOf(sheet, rule) {
    const { min = null, max = null } = rule ?? {};
    return {
      resource: rule?.kind === "spend" ? rule.resource : (sheet.resources[0]?.id ?? ""),
      bound: boundOf(min, max),
      amount: min ?? max,
      upTo: max,
      tags: rule?.projects ? null : (rule?.tags ?? {}),
      listed: rule?.projects ?? [],
    };
  },
  ruleOf(kind, { resource, bound, amount, upTo, listed, tags }) {
    const upper = bound === "between" ? upTo : amount;
    if (amount === null || upper === null || Number.isNaN(amount + upper))
      return "Give the number.";
    if (amount > upper) return "Write the lower number first.";
    if (kind === "count" && ![amount, upper].every((end) => Number.isInteger(end) && end >= 0)) {
      return "A number of projects is a whole number, 0 or more.";
    }
    if (!tags && listed.length === 0) return "Choose the projects.";
    const bounded = {
      min: bound === "at most" ? null : amount,
      max: bound === "at least" ? null : upper,
      projects: tags ? null : listed,
      tags: tags && Object.keys(tags).length > 0 ? tags : null,
    };
    return kind === "count" ? { kind, ...bounded } : { kind, resource, ...bounded };
  },
  Sentence: GroupSentence,
};

function boundOf(min: number | null, max: number | null): Fields["bound"] {
  if (max === null) return "at least";
  if (min === null) return "at most";
  return min === max ? "exactly" : "between";
}

/** "Fund at least 2 of those with Region North", or "Spend at most … on …". */
function GroupSentence({ kind, sheet, fields, change }: SentenceProps<Kind, Fields>) {
  const spending = kind === "spend";
  const resource = sheet.resources.find(({ id }) => id === fields.resource);
  const unit = spending ? resource?.unit : null;
  const projects = membersOf(
    { tags: fields.tags, projects: fields.tags ? null : fields.listed },
    sheet,
  );
  const asked = formatAmount(resource ? totalCost(projects, resource) : 0, unit);
  return (
    <Stack gap={1}>
      <Sentence>
        {spending ? "Spend" : "Fund"}{" "}
        <Select
          label="Bound"
          value={fields.bound}
          options={BOUNDS}
          onChange={(bound) => change({ bound })}
        />{" "}
        <NumberInput
          label="Number"
          unit={unit}
          value={fields.amount}
          onChange={(amount) => change({ amount })}
        />{" "}
        {fields.bound === "between" && (
          <>
            and{" "}
            <NumberInput
              label="Up to"
              unit={unit}
              value={fields.upTo}
              onChange={(upTo) => change({ upTo })}
            />{" "}
          </>
        )}
        {unit && `${unit} `}
        {spending && sheet.resources.length > 1 && (
          <>
            of{" "}
            <Select
              label="Budget"
              value={fields.resource}
              options={optionsOf(sheet.resources)}
              onChange={(resource) => change({ resource })}
            />{" "}
          </>
        )}
        {spending ? "on" : "of"}{" "}
        <Select
          label="Which projects"
          value={JSON.stringify(fields.tags)}
          options={groupOptions(sheet, fields.tags)}
          onChange={(tags) => change({ tags: JSON.parse(tags) })}
        />{" "}
        {!fields.tags && (
          <ProjectPicker
            projects={sheet.projects}
            value={fields.listed}
            onChange={(listed) => change({ listed })}
          />
        )}
      </Sentence>
      <Hint>
        That is {formatCount(projects.length, "project")} now{spending && `, asking for ${asked}`}.
        {fields.tags && " One that arrives later counts too."}
        {tagsOf(sheet).size === 0 && " For a rule by region or theme, add a tag first."}
      </Hint>
    </Stack>
  );
}

function groupOptions(sheet: Sheet, chosen: Fields["tags"]): Option[] {
  const option = (tags: Record<string, string>) => {
    const pairs = Object.entries(tags).map((pair) => pair.join(" "));
    const label = `those with ${formatList(pairs)}`;
    return { value: JSON.stringify(tags), label, group: formatList(Object.keys(tags)) };
  };
  const options = [
    { value: "{}", label: "all projects" },
    { value: "null", label: "these projects:" },
    ...[...tagsOf(sheet)].flatMap(([tag, values]) => values.map((each) => option({ [tag]: each }))),
  ];
  const offered = options.some(({ value }) => value === JSON.stringify(chosen));
  return offered || !chosen ? options : [...options, option(chosen)];
}

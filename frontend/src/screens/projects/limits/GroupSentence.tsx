import { optionsOf } from "@/model/labels";
import { formatAmount, formatCount, formatList } from "@/ui/format";
import { NumberInput, type Option, Select, Sentence } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { type Sheet, tagsOf, totalCost } from "../sheet/sheet";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm } from "./ruleForm";
import { membersOf } from "./rules";

const BOUNDS = (["at least", "at most", "between", "exactly"] as const).map((value) => ({
  value,
  label: value,
}));

export interface SentenceProps {
  sheet: Sheet;
  form: RuleForm;
  change: (changed: Partial<RuleForm>) => void;
}

/** "Fund at least 2 of those with Region North", or "Spend at most … on …". */
export function GroupSentence({ sheet, form, change }: SentenceProps) {
  const spending = form.kind === "spend";
  const resource = sheet.resources.find(({ id }) => id === form.resource);
  const unit = spending ? resource?.unit : null;
  const projects = membersOf({ tags: form.tags, projects: form.tags ? null : form.listed }, sheet);
  const asked = formatAmount(resource ? totalCost(projects, resource) : 0, unit);
  return (
    <Stack gap={1}>
      <Sentence>
        {spending ? "Spend" : "Fund"}{" "}
        <Select
          label="Bound"
          value={form.bound}
          options={BOUNDS}
          onChange={(bound) => change({ bound })}
        />{" "}
        <NumberInput
          label="Number"
          unit={unit}
          value={form.amount}
          onChange={(amount) => change({ amount })}
        />{" "}
        {form.bound === "between" && (
          <>
            and{" "}
            <NumberInput
              label="Up to"
              unit={unit}
              value={form.upTo}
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
              value={form.resource}
              options={optionsOf(sheet.resources)}
              onChange={(resource) => change({ resource })}
            />{" "}
          </>
        )}
        {spending ? "on" : "of"}{" "}
        <Select
          label="Which projects"
          value={JSON.stringify(form.tags)}
          options={groupOptions(sheet, form.tags)}
          onChange={(tags) => change({ tags: JSON.parse(tags) })}
        />{" "}
        {!form.tags && (
          <ProjectPicker
            projects={sheet.projects}
            value={form.listed}
            onChange={(listed) => change({ listed })}
          />
        )}
      </Sentence>
      <Hint>
        That is {formatCount(projects.length, "project")} now{spending && `, asking for ${asked}`}.
        {form.tags && " One that arrives later counts too."}
        {tagsOf(sheet).size === 0 && " For a rule by region or theme, add a tag first."}
      </Hint>
    </Stack>
  );
}

function groupOptions(sheet: Sheet, chosen: RuleForm["tags"]): Option[] {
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

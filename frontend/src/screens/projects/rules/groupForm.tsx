import { optionsOf } from "@/model/labels";
import { formatAmount, formatCount } from "@/ui/format";
import { Select, Sentence } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { selectedBy } from "../sheet/references";
import { tagsOf, totalCost } from "../sheet/sheet";
import { type BoundFields, Bounds, boundFieldsOf, limitsOf } from "./bounds";
import { type Group, GroupPicker } from "./GroupPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";

type Kind = "count" | "spend";

interface Fields extends BoundFields, Group {
  resource: string;
}

export const groupForm: RuleForm<Kind, Fields> = {
  fieldsOf(sheet, rule) {
    return {
      resource: rule?.kind === "spend" ? rule.resource : (sheet.resources[0]?.id ?? ""),
      ...boundFieldsOf(rule),
      tags: rule?.projects ? null : (rule?.tags ?? {}),
      listed: rule?.projects ?? [],
    };
  },
  ruleOf(kind, { resource, listed, tags, ...bounds }) {
    const limits = limitsOf(bounds);
    if (typeof limits === "string") return limits;
    const ends = [limits.min ?? 0, limits.max ?? 0];
    if (kind === "count" && !ends.every((end) => Number.isInteger(end) && end >= 0)) {
      return "A number of projects is a whole number, 0 or more.";
    }
    if (!tags && listed.length === 0) return "Choose the projects.";
    const bounded = {
      ...limits,
      projects: tags ? null : listed,
      tags: tags && Object.keys(tags).length > 0 ? tags : null,
    };
    return kind === "count" ? { kind, ...bounded } : { kind, resource, ...bounded };
  },
  Sentence: GroupSentence,
};

/** "Fund at least 2 of those with Region North", or "Spend at most … on …". */
function GroupSentence({ kind, sheet, fields, change }: SentenceProps<Kind, Fields>) {
  const spending = kind === "spend";
  const resource = sheet.resources.find(({ id }) => id === fields.resource);
  const unit = spending ? resource?.unit : null;
  const projects = selectedBy(
    { tags: fields.tags, projects: fields.tags ? null : fields.listed },
    sheet,
  );
  const asked = formatAmount(resource ? totalCost(projects, resource) : 0, unit);
  return (
    <Stack gap={1}>
      <Sentence>
        {spending ? "Spend" : "Fund"} <Bounds {...{ fields, unit, change }} />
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
        {spending ? "on" : "of"} <GroupPicker sheet={sheet} value={fields} onChange={change} />
      </Sentence>
      <Hint>
        That is {formatCount(projects.length, "project")} now{spending && `, asking for ${asked}`}.
        {fields.tags && " One that arrives later counts too."}
        {tagsOf(sheet).size === 0 && " For a rule by region or theme, add a tag first."}
      </Hint>
    </Stack>
  );
}

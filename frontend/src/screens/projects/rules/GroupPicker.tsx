import { formatList } from "@/ui/format";
import { type Option, Select } from "@/ui/inputs";
import { groupingTagsOf, type Sheet } from "../sheet/sheet";
import { ProjectPicker } from "./ProjectPicker";

type Tags = Record<string, string>;

/** Those with these tags, or else those listed. */
export interface Group {
  tags: Tags | null;
  listed: string[];
}

interface GroupProps {
  sheet: Sheet;
  value: Group;
  onChange: (changed: Partial<Group>) => void;
  /** A tag that has narrowed the projects already. A list cannot be joined with it. */
  within?: string;
  /** Whether a further tag may be added to those chosen. */
  narrowable?: boolean;
}

/** Some of the projects, named within a sentence. */
export function GroupPicker({ sheet, value, onChange, within, narrowable }: GroupProps) {
  const { tags: chosen, listed } = value;
  const pairs = groupingTagsOf(sheet)
    .filter(([tag]) => tag !== within)
    .flatMap(([tag, values]) => values.map((each): Tags => ({ [tag]: each })));
  const narrower = pairs
    .filter((pair) => Object.keys(pair).every((tag) => !Object.hasOwn(chosen ?? {}, tag)))
    .map((pair) => ({ ...optionOf({ ...chosen, ...pair }), group: "Narrower" }));
  const options: Option[] = [
    { value: "{}", label: within ? "all its projects" : "all projects" },
    ...(within ? [] : [{ value: "null", label: "these projects:" }]),
    ...pairs.map(optionOf),
  ];
  if (chosen && !options.some((each) => each.value === JSON.stringify(chosen))) {
    options.push(optionOf(chosen));
  }
  if (narrowable && Object.keys(chosen ?? {}).length > 0) options.push(...narrower);
  return (
    <>
      <Select
        label="Which projects"
        value={JSON.stringify(chosen)}
        options={options}
        onChange={(tags) => onChange({ tags: JSON.parse(tags) })}
      />{" "}
      {!chosen && (
        <ProjectPicker
          projects={sheet.projects}
          value={listed}
          onChange={(listed) => onChange({ listed })}
        />
      )}
    </>
  );
}

function optionOf(tags: Tags): Option {
  const pairs = Object.entries(tags).map((pair) => pair.join(" "));
  const label = `those with ${formatList(pairs)}`;
  return { value: JSON.stringify(tags), label, group: formatList(Object.keys(tags)) };
}

import type { Phase } from "@/api/types";
import { standingsById } from "@/charts/bandData";
import { labelOf } from "@/model/labels";
import type { Option } from "@/ui/inputs";
import { statusWord } from "@/ui/status";

const ORDER = ["borderline", "core", "exterior"];

/** The projects under their statuses. Those to discuss come first, then those not yet proven. */
export function projectOptions({ model, result }: Pick<Phase, "model" | "result">): Option[] {
  const standings = standingsById(result ?? { projects: [] });
  const place = ({ id }: { id: string }) => {
    const { status = "borderline", proven = false } = standings.get(id) ?? {};
    return ORDER.indexOf(status) + (proven && status !== "borderline" ? ORDER.length : 0);
  };
  return model.projects
    .toSorted((one, other) => place(one) - place(other))
    .map((project) => {
      const standing = standings.get(project.id);
      const group = standing && statusWord(standing.status, standing.proven);
      return { value: project.id, label: labelOf(project), group };
    });
}

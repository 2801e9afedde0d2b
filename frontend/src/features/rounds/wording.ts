import type { Schemas } from "@/api/types";
import { clip, countOrNone, formatCount, formatNumber } from "@/ui/format";
import type { Option } from "@/ui/inputs";

type Round = Schemas["RoundSummary"];

/** A drop-down is as wide as its longest entry, so the title of a vote is cut to this. */
const MOST_LETTERS = 24;

export const STATE_WORDS: Record<Round["state"], string> = {
  open: "Open",
  closed: "Closed",
  revealed: "Revealed",
};

const KIND_WORDS: Record<Round["kind"], string> = {
  weights: "Weights",
  scores: "Scores",
  vote: "Vote",
};

export function roundOptions(rounds: Round[]): Option[] {
  return rounds.map(({ id, kind, state, title }) => ({
    value: String(id),
    label: `Round ${id} · ${kind === "vote" ? clip(title, MOST_LETTERS) : kind} · ${state}`,
  }));
}

/** "Weights · anonymous". */
export function roundInBrief({ kind, anonymous, share_size: share }: Round): string {
  const parts = [KIND_WORDS[kind], anonymous ? "anonymous" : "with names"];
  return [...parts, ...(share ? [`${formatCount(share, "project")} each`] : [])].join(" · ");
}

export function consensusInWords(consensus: Schemas["Consensus"]): string {
  const chosen = consensus.core_in_every_view.filter((id) => consensus.chosen?.includes(id));
  if (chosen.length === 0) return agreementInWords(consensus);
  const all = chosen.length === 1 ? "it" : "them all";
  const which =
    chosen.length === consensus.core_in_every_view.length ? all : `${chosen.length} of them`;
  return `${agreementInWords(consensus)} The room had already chosen ${which}.`;
}

function agreementInWords(consensus: Schemas["Consensus"]): string {
  const { core_in_every_view: core, views, left_out: leftOut, unproven } = consensus;
  if (views === leftOut) return "No view has a result of its own.";
  const share = `${views - leftOut} of ${views}`;
  const whose = leftOut > 0 ? `every view that has a result (${share})` : "every view";
  const funded = formatCount(core.length, "project is", "projects are");
  if (unproven.length > 0) {
    const open = unproven.length === core.length ? "That" : `For ${unproven.length} of them that`;
    return `So far, ${funded} funded in ${whose}. ${open} is an estimate, and may change.`;
  }
  const sentence = `${core.length > 0 ? funded : "No project is"} funded in ${whose}`;
  return consensus.estimated ? `${sentence} so far, as some are estimates.` : `${sentence}.`;
}

/** What the pooled result funds, which is not the consensus, and where it comes from. */
export function pooledInWords({ pooled, pooled_phase: phase }: Schemas["Consensus"]): string {
  if (!pooled) return "";
  const how =
    phase === null
      ? "Pooled to cover the views that the statements allow"
      : `As pooled in phase ${phase}`;
  if (pooled.too_early) return `${how}, it is too early to say what the group would fund.`;
  const core = countOrNone(pooled.core.length, "project");
  const discussed = pooled.borderline.length > 0 ? formatNumber(pooled.borderline.length) : "none";
  return pooled.exact
    ? `${how}, the group funds ${core} and has ${discussed} to discuss.`
    : `${how}, the group may fund ${core}, with ${discussed} to discuss so far (estimate).`;
}

import { projectOptions } from "@/model/bands";
import { budgetOf } from "@/model/costs";
import { optionsOf } from "@/model/labels";
import { formatAmount, formatPercent } from "@/ui/format";
import { NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { chosen, isGone, useComposing, useField } from "./context";
import { ProposalForm } from "./ProposalForm";
import { budget, force } from "./proposals";

const DIRECTIONS = [
  { value: "include", label: "in" },
  { value: "exclude", label: "out" },
] as const;

export function BudgetForm() {
  const resources = useComposing().base.model.resources ?? [];
  const [id, setId] = useField("id", resources[0]?.id);
  const resource = chosen(resources, id);
  const pots = resource.pots ?? [];
  const [potId, setPotId] = useField<string | undefined>("potId", undefined);
  const pot = pots.find((each) => each.id === potId);
  const now = budgetOf(pot ?? resource);
  const [amount, setAmount] = useField<number | null>("amount", now);
  const change = amount === null ? 0 : amount / now - 1;
  const difference = `${formatPercent(Math.abs(change), 1)} ${change < 0 ? "less" : "more"}`;

  function choose(next: string, nextPot?: string) {
    const whole = chosen(resources, next);
    setId(next);
    setPotId(nextPot);
    setAmount(budgetOf(whole.pots?.find((each) => each.id === nextPot) ?? whole));
  }

  return (
    <ProposalForm
      proposal={budget(resource, amount, pot)}
      whatIfFirst
      gone={(isGone(resources, id) && "budget") || (isGone(pots, potId) && "pot")}
    >
      <Sentence>
        The budget{" "}
        {resources.length > 1 && (
          <>
            for{" "}
            <Select
              label="Resource"
              value={resource.id}
              options={optionsOf(resources)}
              onChange={choose}
            />{" "}
          </>
        )}
        {pots.length > 1 && (
          <>
            in{" "}
            <Select
              label="Pot"
              value={pot?.id ?? ""}
              options={[{ value: "", label: "all pots" }, ...optionsOf(pots)]}
              onChange={(next) => choose(resource.id, next || undefined)}
            />{" "}
          </>
        )}
        is <NumberInput label="Budget" unit={resource.unit} value={amount} onChange={setAmount} />{" "}
        {resource.unit}
      </Sentence>
      <Hint>
        Now {formatAmount(now, resource.unit)}.
        {amount !== null &&
          Number.isFinite(change) &&
          change !== 0 &&
          ` ${formatAmount(amount, resource.unit)} is ${difference}.`}
        {pots.length > 1 &&
          (pot ? " The other pots stay as they are." : " All pots change in proportion.")}
      </Hint>
    </ProposalForm>
  );
}

export function ForceForm() {
  const { base, project: requested } = useComposing();
  const options = projectOptions(base);
  const [id, setId] = useField("id", requested ?? options[0]?.value);
  const [option, setOption] = useField<string | undefined>("option", undefined);
  const standing = base.result?.projects.find((each) => each.id === id);
  const held = option ? standing?.options?.find((each) => each.id === option) : standing;
  const [picked, setKind] = useField<"include" | "exclude" | undefined>("picked", undefined);
  // Until the facilitator says which way, it is the way that would change something.
  const kind = picked ?? (held?.status === "core" ? "exclude" : "include");
  const [reason, setReason] = useField("reason", "");
  const project = chosen(base.model.projects, id);
  const levels = project.options ?? [];

  function choose(next: string) {
    setId(next);
    setOption(undefined);
  }

  return (
    <ProposalForm
      proposal={force(project, kind, reason, option)}
      showsPrice
      gone={(isGone(base.model.projects, id) && "project") || (isGone(levels, option) && "option")}
    >
      <Sentence>
        <ProjectSelect
          projects={base.model.projects}
          label="Project"
          value={project.id}
          options={options}
          onChange={choose}
        />{" "}
        {levels.length > 0 && (
          <>
            with{" "}
            <Select
              label="Option"
              value={option ?? ""}
              options={[{ value: "", label: "any option" }, ...optionsOf(levels)]}
              onChange={(next) => setOption(next || undefined)}
            />{" "}
          </>
        )}
        is forced <Select label="In or out" value={kind} options={DIRECTIONS} onChange={setKind} />{" "}
        because
      </Sentence>
      <TextInput
        label="Reason"
        placeholder="the reason, for the record"
        required
        pattern=".*\S.*"
        maxLength={1000}
        value={reason}
        onChange={setReason}
      />
    </ProposalForm>
  );
}

import { useState } from "react";
import { projectOptions } from "@/model/bands";
import { budgetOf } from "@/model/costs";
import { optionsOf } from "@/model/labels";
import { formatAmount, formatPercent } from "@/ui/format";
import { NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { chosen, isGone, useComposing } from "./context";
import { ProposalForm } from "./ProposalForm";
import { budget, force } from "./proposals";

const DIRECTIONS = [
  { value: "include", label: "in" },
  { value: "exclude", label: "out" },
] as const;

export function BudgetForm() {
  const resources = useComposing().base.model.resources ?? [];
  const [id, setId] = useState(resources[0]?.id);
  const resource = chosen(resources, id);
  const [amount, setAmount] = useState<number | null>(budgetOf(resource));
  const change = amount === null ? 0 : amount / budgetOf(resource) - 1;
  const difference = `${formatPercent(Math.abs(change), 1)} ${change < 0 ? "less" : "more"}`;

  function choose(next: string) {
    setId(next);
    setAmount(budgetOf(chosen(resources, next)));
  }

  return (
    <ProposalForm
      proposal={budget(resource, amount)}
      whatIfFirst
      gone={isGone(resources, id) && "budget"}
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
        is <NumberInput label="Budget" unit={resource.unit} value={amount} onChange={setAmount} />{" "}
        {resource.unit}
      </Sentence>
      <Hint>
        Now {formatAmount(budgetOf(resource), resource.unit)}.
        {amount !== null &&
          Number.isFinite(change) &&
          change !== 0 &&
          ` ${formatAmount(amount, resource.unit)} is ${difference}.`}
      </Hint>
    </ProposalForm>
  );
}

export function ForceForm() {
  const { base, project: requested } = useComposing();
  const options = projectOptions(base);
  const funded = (id?: string) =>
    base.result?.projects.some((each) => each.id === id && each.status === "core");
  const [id, setId] = useState(requested ?? options[0]?.value);
  const [picked, setKind] = useState<"include" | "exclude">();
  // Until the facilitator says which way, it is the way that would change something.
  const kind = picked ?? (funded(id) ? "exclude" : "include");
  const [reason, setReason] = useState("");
  const project = chosen(base.model.projects, id);
  return (
    <ProposalForm
      proposal={force(project, kind, reason)}
      showsPrice
      gone={isGone(base.model.projects, id) && "project"}
    >
      <Sentence>
        <Select label="Project" value={project.id} options={options} onChange={setId} /> is forced{" "}
        <Select label="In or out" value={kind} options={DIRECTIONS} onChange={setKind} /> because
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

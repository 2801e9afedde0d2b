import type { Resource, Schemas } from "@/api/types";
import { labeller, labelOf } from "@/model/labels";
import { labelWith } from "@/model/plans";
import { Card } from "@/ui/Card";
import { Disclosure } from "@/ui/Disclosure";
import { formatRounded, tidy } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ProjectTable } from "@/ui/ProjectTable";
import { Loading } from "@/ui/states";
import { type Column, Table } from "@/ui/Table";
import { Meter } from "./Meter";
import styles from "./programme.module.css";
import type { FundedProps } from "./Timeline";

type Financing = Schemas["Financing"];

/** For each resource with pots: what they pay, what is left in them, and which of them bind. */
export function PotsCards(props: FundedProps) {
  const { phase, funding, working, note } = props;
  const potted = (phase.model.resources ?? []).filter(({ pots }) => pots?.length);
  return potted.map((resource) => {
    const financing = funding?.find((each) => each.resource === resource.id);
    const title = potted.length > 1 ? `Pots for ${labelOf(resource)}` : "Pots";
    return (
      (financing || working) && (
        <Card key={resource.id} title={title} note={note}>
          {financing ? <Pots {...props} {...{ resource, financing }} /> : <Loading />}
        </Card>
      )
    );
  });
}

type PotsProps = FundedProps & { resource: Resource; financing: Financing };

function Pots(props: PotsProps) {
  const { resource, financing, working } = props;
  const amount = (key: "budget" | "paid" | "left", header: string) => ({
    key,
    header,
    numeric: true,
    cell: (pot: Schemas["PotBalance"]) => formatRounded(pot[key], resource.unit),
  });
  const columns: Column<Schemas["PotBalance"]>[] = [
    {
      key: "name",
      header: "Pot",
      cell: ({ name, text, binds }) => (
        <span title={text}>
          {name} {binds && <span className={styles.binds}>Binds</span>}
        </span>
      ),
    },
    amount("budget", "Holds"),
    {
      key: "share",
      header: "Used",
      width: "22%",
      cell: ({ paid, budget }) => <Meter used={paid} of={budget} />,
    },
    amount("paid", "Pays"),
    amount("left", "Left"),
  ];
  return (
    <div className={styles.pots} aria-busy={working}>
      {financing.shortfalls.length > 0 && (
        <Notice tone="error">{financing.shortfalls.join(". ")}.</Notice>
      )}
      <Table
        label="Pots"
        columns={columns}
        rows={financing.pots}
        rowKey={({ id }) => id}
        maxHeight="32rem"
      />
      <Hint>
        This is one way to share the bill: the most restricted pots pay first. A pot binds if,
        however the bill is shared, it is empty, or too little is left for any of the unfunded
        projects that it may pay for.
      </Hint>
      <Disclosure title="Who pays for what">
        <Payments {...props} />
      </Disclosure>
    </div>
  );
}

function Payments({ phase: { model }, entries, resource, financing }: PotsProps) {
  const potName = labeller(financing.pots);
  const paid = new Map<string, Map<string | null, number>>();
  for (const { project, pot, amount } of financing.payments) {
    const own = paid.get(project) ?? new Map<string | null, number>();
    paid.set(project, own.set(pot, tidy((own.get(pot) ?? 0) + amount)));
  }
  return (
    <ProjectTable
      projects={model.projects}
      label="Who pays for what"
      rows={model.projects.filter(({ id }) => paid.has(id))}
      rowKey={({ id }) => id}
      maxHeight="24rem"
      columns={[
        {
          key: "name",
          header: "Project",
          cell: (project) => labelWith(project, entries.get(project.id)?.option),
        },
        {
          key: "pots",
          header: "Paid from",
          numeric: true,
          cell: ({ id }) =>
            [...(paid.get(id) ?? [])].map(([pot, amount]) => (
              <span key={pot} className={styles.payment}>
                <small className={pot === null ? styles.short : undefined}>
                  {pot === null ? "Unpaid" : potName(pot)}
                </small>{" "}
                <span>{formatRounded(amount, resource.unit)}</span>
              </span>
            )),
        },
      ]}
    />
  );
}

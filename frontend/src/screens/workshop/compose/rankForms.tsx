import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { WeightHelp } from "@/features/phases/Swings";
import { labeller, labelOf } from "@/model/labels";
import { swingOf, type Weighed } from "@/model/objectives";
import { Button } from "@/ui/Button";
import { formatPercent } from "@/ui/format";
import { NumberInput, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Menu, MenuItem } from "@/ui/Menu";
import { SortableList } from "@/ui/SortableList";
import styles from "./compose.module.css";
import { chosen, useField, useScope } from "./context";
import { ProposalForm } from "./ProposalForm";
import { centroid, centroidWeights, ranking } from "./proposals";
import { tiersOf } from "./ranks";

function useOrder() {
  const { parts, likely } = useScope();
  const [order, setOrder] = useField("order", likely);
  return { criteria: parts, order: order.filter((id) => likely.includes(id)), setOrder };
}

export function RankForm() {
  const { criteria, order, setOrder } = useOrder();
  const { tree, within } = useScope();
  const inside = within ? labeller(tree.objectives ?? [])(within) : undefined;
  const [level, setLevel] = useField<string[]>("level", []);
  const tiers = tiersOf({ order, level });
  const free = criteria.filter(({ id }) => !order.includes(id));
  const without = (ids: string[], id: string) => ids.filter((each) => each !== id);

  const choices = (id: string, position: number) => (
    <Menu label={`Options for ${labeller(criteria)(id)}`}>
      {position > 0 && level.includes(id) ? (
        <MenuItem onSelect={() => setLevel(without(level, id))}>Below the one above</MenuItem>
      ) : (
        <MenuItem disabled={position === 0} onSelect={() => setLevel([...level, id])}>
          No order with the one above
        </MenuItem>
      )}
      <MenuItem
        disabled={position === 0 || position === order.length - 1}
        onSelect={() => setLevel([...level, ...order.slice(position + 1)])}
      >
        No order from here down
      </MenuItem>
      <MenuItem onSelect={() => setOrder(without(order, id))}>Leave out of the ranking</MenuItem>
    </Menu>
  );

  return (
    <ProposalForm proposal={ranking(tiers, criteria, inside)}>
      <Row spread>
        <Hint>Drag the move that is worth most to the top.</Hint>
        <WeightHelp />
      </Row>
      <RankList
        {...{ criteria, order }}
        onReorder={setOrder}
        placeOf={(id) => tiers.findIndex((tier) => tier.includes(id)) + 1}
        after={choices}
      />
      {free.length > 0 && (
        <Row>
          <Hint>Left out, so free to weigh anything:</Hint>
          {free.map((criterion) => (
            <Button
              key={criterion.id}
              small
              aria-label={`Rank ${labelOf(criterion)}`}
              onClick={() => setOrder([...order, criterion.id])}
            >
              <Plus /> {labelOf(criterion)}
            </Button>
          ))}
        </Row>
      )}
    </ProposalForm>
  );
}

export function CentroidForm() {
  const { criteria, order, setOrder } = useOrder();
  const [percent, setPercent] = useField<number | null>("percent", 10);
  const weights = centroidWeights(order.length);
  return (
    <ProposalForm proposal={centroid(order, percent)}>
      <Sentence>
        Each weight is within ±&nbsp;
        <NumberInput label="Percent" value={percent} onChange={setPercent} />
        &nbsp;% of its centre
      </Sentence>
      <RankList
        {...{ criteria, order }}
        onReorder={setOrder}
        placeOf={(id) => order.indexOf(id) + 1}
        after={(_, position) => (
          <span className={styles.centre}>{formatPercent(weights[position] ?? 0, 1)}</span>
        )}
      />
      <Hint>The centre is the rank-order centroid: the average of all weights in this order.</Hint>
    </ProposalForm>
  );
}

interface RankListProps {
  criteria: Weighed[];
  order: string[];
  onReorder: (order: string[]) => void;
  placeOf: (id: string) => number;
  after: (id: string, position: number) => ReactNode;
}

function RankList({ criteria, order, onReorder, placeOf, after }: RankListProps) {
  const { tree } = useScope();
  const nameOf = labeller(criteria);
  return (
    <SortableList label="Ranking" {...{ order, nameOf, onReorder }}>
      {(id, position) => (
        <>
          <span className={styles.place}>{placeOf(id)}</span>
          <span className={styles.ranked}>
            {nameOf(id)} <small>{swingOf(tree, chosen(criteria, id))}</small>
          </span>
          {after(id, position)}
        </>
      )}
    </SortableList>
  );
}

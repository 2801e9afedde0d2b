import type { Schemas } from "@/api/types";
import { sum } from "@/ui/collections";
import { formatNumber } from "@/ui/format";
import { LoadingOrError } from "@/ui/states";
import { type Source, useDisagreement } from "./queries";
import styles from "./votes.module.css";

/** The tally of a revealed vote, once it is fetched. */
export function Tally({ source }: { source: Source }) {
  const { data, error, refetch } = useDisagreement(source);
  if (!data) return <LoadingOrError {...{ error, refetch }} />;
  return <TallyBars tally={data.tally ?? []} />;
}

/** How many voted each way. Follows its font size. */
export function TallyBars({ tally }: { tally: Schemas["VoteCount"][] }) {
  const cast = sum(tally.map(({ votes }) => votes));
  if (cast === 0) return <p>Nobody voted.</p>;
  return (
    <table className={styles.tally} aria-label="Tally">
      <tbody>
        {tally.map(({ choice, option, label, votes }) => (
          <tr key={`${choice} ${option}`}>
            <th scope="row">{label}</th>
            <td>
              <b>{formatNumber(votes)}</b>
              <div>
                <span data-choice={choice} style={{ width: `${(100 * votes) / cast}%` }} />
              </div>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

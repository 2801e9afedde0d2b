import { type ReactNode, useState } from "react";
import { Button } from "@/ui/Button";
import { formatNumber } from "@/ui/format";
import styles from "./phases.module.css";

const SHOWN_AT_FIRST = 120;

interface NameListsProps {
  /** Project ids under a heading each. An empty list is left out. */
  lists: [heading: ReactNode, ids: string[]][];
  nameOf: (id: string) => string;
  onSelect?: (projectId: string) => void;
}

export function NameLists({ lists, ...naming }: NameListsProps) {
  return (
    <dl className={styles.nameLists}>
      {lists.map(
        ([heading, ids], row) =>
          ids.length > 0 && (
            // biome-ignore lint/suspicious/noArrayIndexKey: the rows never move.
            <div key={row}>
              <dt>{heading}</dt>
              <dd>
                <Names ids={ids} {...naming} />
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** About three lines of names, and the rest on request. */
function Names({ ids, nameOf, onSelect }: Omit<NameListsProps, "lists"> & { ids: string[] }) {
  const [whole, setWhole] = useState(false);
  const meanLength = ids.reduce((sum, id) => sum + nameOf(id).length + 2, 0) / ids.length;
  const fitting = Math.max(2, Math.floor(SHOWN_AT_FIRST / meanLength) - 1);
  const shown = whole || ids.length <= fitting + 1 ? ids : ids.slice(0, fitting);
  // A name with a comma or colon of its own would read as two.
  const separator = ids.some((id) => /[,:]/.test(nameOf(id))) ? ";" : ",";
  return (
    <>
      {shown.map((id, place) => {
        const text = nameOf(id) + (place < shown.length - 1 ? separator : "");
        return (
          <span key={id}>
            {onSelect ? <ProjectLink onClick={() => onSelect(id)}>{text}</ProjectLink> : text}{" "}
          </span>
        );
      })}
      {shown.length < ids.length && (
        <Button variant="link" onClick={() => setWhole(true)}>
          and {formatNumber(ids.length - shown.length)} more
        </Button>
      )}
    </>
  );
}

/** A project's name that opens its details. It keeps the colour of the text around it. */
export function ProjectLink(props: { onClick: () => void; children: ReactNode }) {
  return <Button variant="link" className={styles.projectLink} {...props} />;
}

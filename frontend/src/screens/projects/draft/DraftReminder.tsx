import { useEffect, useState } from "react";
import { Button } from "@/ui/Button";
import { formatCount } from "@/ui/format";
import styles from "../projects.module.css";
import { useDraft } from "./useDraft";

/** Below a long list of criteria the draft's card is out of sight, and an edit would seem final. */
export function DraftReminder({ card }: { card: HTMLElement }) {
  const { change_count: count } = useDraft().status;
  const [inSight, setInSight] = useState(true);
  useEffect(() => {
    // The margin allows for the header, which covers the top of the page.
    const observer = new IntersectionObserver(
      (entries) => setInSight(entries.at(-1)?.isIntersecting ?? true),
      { rootMargin: "-100px 0px 0px" },
    );
    observer.observe(card);
    return () => observer.disconnect();
  }, [card]);
  if (inSight || count === 0) return null;
  return (
    <div className={styles.reminder}>
      {formatCount(count, "change")} in no phase yet
      <Button small variant="primary" onClick={() => card.scrollIntoView({ block: "center" })}>
        Go to the draft
      </Button>
    </div>
  );
}

import type { Outline } from "@/api/types";
import { answerOf } from "./answer";
import styles from "./phases.module.css";

/** The answer before the detail. Follows its font size. */
export function Headline({ outline, margin }: { outline: Outline; margin?: number }) {
  const { headline, detail } = answerOf(outline, margin);
  return (
    <div className={styles.headline}>
      <h2>{headline}</h2>
      <p>{detail}</p>
    </div>
  );
}

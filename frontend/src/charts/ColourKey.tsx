import styles from "./ColourKey.module.css";

interface ColourKeyProps {
  /** An entry with no `background` is only its words. */
  entries: { label: string; background?: string }[];
}

/** Says what each colour of a chart stands for. */
export function ColourKey({ entries }: ColourKeyProps) {
  return (
    <ul className={styles.key}>
      {entries.map(({ label, background }, place) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: two criteria may have one name.
        <li key={place}>
          {background && <i style={{ background }} />} {label}
        </li>
      ))}
    </ul>
  );
}

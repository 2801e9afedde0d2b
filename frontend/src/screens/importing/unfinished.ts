import { useEffect, useState } from "react";
import { useLeaveWarning } from "@/ui/hooks";
import type { KeyValueStorage } from "@/ui/storage";
import type { ImportPlan } from "./plan";
import type { Source } from "./queries";

/** An import under review outlives a reload, in its own tab. The server keeps none of it. */

/** Browsers allow about 5 MB, and base64 adds a third. */
const LARGEST_KEPT_BYTES = 3 * 1024 ** 2;
const STEPS_KEPT = 30;

export type Unfinished = ReturnType<typeof unfinishedImport>;

export function unfinishedImport(
  name: string,
  storage: () => KeyValueStorage = () => sessionStorage,
) {
  const [fileKey, choicesKey] = [`coreband.import.file.${name}`, `coreband.import.choices.${name}`];
  let storedFile: File | null = null;

  function forget() {
    storedFile = null;
    try {
      for (const key of [fileKey, choicesKey]) storage().removeItem(key);
    } catch {
      // A browser that refuses storage holds nothing.
    }
  }

  function read(): Source | null {
    try {
      const [content, choices] = [storage().getItem(fileKey), storage().getItem(choicesKey)];
      if (content === null || choices === null) return null;
      const { fileName, ...rest } = JSON.parse(choices);
      const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
      storedFile = new File([bytes], fileName);
      return { ...rest, file: storedFile };
    } catch {
      return null;
    }
  }

  /** False where the file is too large, or the browser refuses storage. */
  async function keep({ file, ...choices }: Source): Promise<boolean> {
    try {
      if (file.size > LARGEST_KEPT_BYTES) throw new RangeError("Too large to keep");
      if (file !== storedFile) {
        storage().setItem(fileKey, await base64Of(file));
        storedFile = file;
      }
      storage().setItem(choicesKey, JSON.stringify({ ...choices, fileName: file.name }));
      return true;
    } catch {
      forget();
      return false;
    }
  }

  return { read, keep, forget };
}

async function base64Of(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Keeps the choices, or else has the browser ask before a reload loses them. */
export function useKeepUnfinished(unfinished: Unfinished, source: Source, plans: ImportPlan[]) {
  const [kept, setKept] = useState(true);
  useEffect(() => {
    unfinished.keep({ ...source, plans: plans.slice(-STEPS_KEPT) }).then(setKept);
  }, [unfinished, source, plans]);

  useLeaveWarning(!kept && plans.length > 0);
}

import { type QueryClient, useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect, useMemo, useSyncExternalStore } from "react";
import type { Schemas } from "@/api/types";
import { EMPTY_OUTBOX, type Letter, Outbox, type OutboxState } from "./outbox";
import { BLANK_SHEET, type Entry, withEntry } from "./sheet";
import { stored } from "./storage";

type Saved = Schemas["SavedAnswer"];

/** A connection that has died without a word is given up after this many ms. */
const PATIENCE = 10_000;

/** Where one person's answers go: a phone's own, or those that a facilitator enters for them. */
export interface AnswerTarget {
  name: string;
  read: (round: number) => Promise<Saved>;
  /** Gives the highest sequence number that the server holds. */
  write: (letter: Letter, signal: AbortSignal) => Promise<{ sequence: number }>;
}

export interface Answers {
  desk: AnswerTarget;
  outbox: Outbox;
  post: OutboxState;
}

/** Sends what is waiting: now, after each entry, and when the phone wakes. `desk` is stable. */
export function useAnswers(desk: AnswerTarget): Answers {
  const client = useQueryClient();
  const outbox = useMemo(
    () =>
      new Outbox(stored(`outbox.${desk.name}`, EMPTY_OUTBOX), (each) => send(client, desk, each)),
    [client, desk],
  );
  useEffect(() => {
    const flush = () => outbox.flush();
    const stop = new AbortController();
    window.addEventListener("online", flush, { signal: stop.signal });
    document.addEventListener("visibilitychange", flush, { signal: stop.signal });
    flush();
    return () => stop.abort();
  }, [outbox]);
  return { desk, outbox, post: useSyncExternalStore(outbox.post.subscribe, outbox.post.get) };
}

/** What the server has of one round, under what is still on its way. */
export function useSheet({ desk, outbox, post }: Answers, round: number) {
  const { data, isFetched } = useQuery({
    queryKey: sheetKey(desk, round),
    queryFn: () => desk.read(round),
    refetchInterval: ({ state }) => state.status === "error" && 3_000,
    retry: false,
  });
  const unsent = post.letters.filter((letter) => letter.round === round);
  return {
    // If the network has just gone, the questions are put anyway.
    ready: isFetched,
    elsewhere: data?.elsewhere ?? false,
    sheet: unsent.reduce((sheet, { entry }) => withEntry(sheet, entry), data ?? BLANK_SHEET),
    onEntry: (entry: Entry) => outbox.put(round, entry, data?.sequence ?? 0),
  };
}

function sheetKey(desk: AnswerTarget, round: number) {
  return ["sheet", desk.name, round];
}

async function send(client: QueryClient, desk: AnswerTarget, letter: Letter): Promise<void> {
  const { sequence } = await desk.write(letter, AbortSignal.timeout(PATIENCE));
  const queryKey = sheetKey(desk, letter.round);
  const known = client.getQueryData<Saved>(queryKey);
  // A read that is under way may predate this letter, and another device may have overtaken it.
  const inDoubt = !known || client.isFetching({ queryKey }) > 0 || sequence > letter.sequence;
  await client.cancelQueries({ queryKey });
  const before = known ?? { ...BLANK_SHEET, elsewhere: false };
  client.setQueryData<Saved>(queryKey, { ...withEntry(before, letter.entry), sequence });
  if (inDoubt) client.invalidateQueries({ queryKey });
}

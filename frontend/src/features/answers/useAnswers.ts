import { type QueryClient, useQuery, useQueryClient } from "@tanstack/react-query";
import { useMemo } from "react";
import {
  type Outbox,
  type OutboxName,
  type OutboxState,
  openOutbox,
  useOutboxState,
  type Write,
} from "@/api/outbox";
import type { Schemas } from "@/api/types";
import { stored } from "@/ui/storage";
import { BLANK_SHEET, cellOf, type SheetEdit, withEdit } from "./sheet";

type Saved = Schemas["SavedAnswer"];

/** Typing and sliding make many entries a second. Those within this many ms travel as one. */
const BATCH_DELAY = 150;
/** A connection that has died without a word is given up after this many ms. */
const WRITE_TIMEOUT = 10_000;
const REREAD_AFTER = { failure: 3_000, shared: 30_000 };

export interface Given {
  round: number;
  entry: SheetEdit;
  /** Orders one person's answers, whichever device they come from. */
  sequence: number;
}

/** Where one person's answers go: a phone's own, or those that a facilitator enters for them. */
export interface AnswerTarget {
  name: string;
  outbox: OutboxName;
  /** Another device may answer too. */
  shared: boolean;
  read: (round: number) => Promise<Saved>;
  /** Gives the highest sequence number that the server holds. */
  write: (write: Write<Given>, signal: AbortSignal) => Promise<{ sequence: number }>;
}

export interface Answers {
  target: AnswerTarget;
  outbox: Outbox<Given>;
  outboxState: OutboxState<Given>;
}

export function openAnswers(client: QueryClient, target: AnswerTarget): Outbox<Given> {
  const outbox = openOutbox<Given>(target.outbox, (write) => send(client, target, write));
  // Release 0.1.0 kept unsent answers under this name.
  const old = stored<{ letters: Given[] } | null>(`outbox.${target.name}`, null);
  const letters = old.get()?.letters ?? [];
  old.set(null);
  for (const { round, entry, sequence } of letters) put(outbox, { round, entry, sequence });
  return outbox;
}

/** `target` is stable. */
export function useAnswers(target: AnswerTarget): Answers {
  const client = useQueryClient();
  const outbox = useMemo(() => openAnswers(client, target), [client, target]);
  return { target, outbox, outboxState: useOutboxState(outbox) };
}

export function refusedIn(round: number) {
  return ({ body, refusal }: Write<Given>) => refusal && body.round === round;
}

/**
 * Whether to say "Not saved". A refusal no longer counts once a later answer to another round
 * is saved.
 */
export function endsInRefusal({ writes, saved }: OutboxState<Given>): boolean {
  const isPast = ({ round, sequence }: Given) =>
    saved !== null && saved.body.round !== round && saved.body.sequence > sequence;
  return writes.some(({ body, refusal }) => refusal && !isPast(body));
}

/** One person's answer to a round: what the server has, with the unsent edits applied on top. */
export function useSheet({ target, outbox, outboxState }: Answers, round: number) {
  const { data, isError } = useQuery({
    queryKey: sheetKey(target, round),
    queryFn: () => target.read(round),
    refetchInterval: ({ state }) =>
      state.status === "error" ? REREAD_AFTER.failure : target.shared && REREAD_AFTER.shared,
    refetchOnWindowFocus: true,
    retry: false,
  });
  const unsent = outboxState.writes.map(({ body }) => body).filter((each) => each.round === round);
  return {
    // The form waits for the saved answer. If it started blank, one tap would replace a whole
    // ranking.
    ready: data !== undefined,
    failing: isError,
    elsewhere: data?.elsewhere ?? false,
    sheet: unsent.reduce((sheet, { entry }) => withEdit(sheet, entry), data ?? BLANK_SHEET),
    onEntry: (entry: SheetEdit) =>
      put(outbox, { round, entry, sequence: nextSequence(outbox.state, data?.sequence ?? 0) }),
  };
}

/**
 * The time, which orders the answers from one person's devices. In case the clock is wrong or
 * was set back, it is also kept above every sequence number known so far.
 */
export function nextSequence({ writes, saved }: OutboxState<Given>, highest: number): number {
  const own = [saved, ...writes].map((write) => write?.body.sequence ?? 0);
  return Math.max(Date.now(), Math.max(highest, ...own) + 1);
}

function put(outbox: Outbox<Given>, given: Given): void {
  outbox.put(`${given.round} ${cellOf(given.entry)}`, given, null, BATCH_DELAY);
}

function sheetKey(target: AnswerTarget, round: number) {
  return ["sheet", target.name, round];
}

async function send(client: QueryClient, target: AnswerTarget, write: Write<Given>): Promise<void> {
  const { sequence } = await target.write(write, AbortSignal.timeout(WRITE_TIMEOUT));
  const { body } = write;
  const queryKey = sheetKey(target, body.round);
  // A read that is under way may predate this write, and another device may have overtaken it.
  const inDoubt = client.isFetching({ queryKey }) > 0 || sequence > body.sequence;
  await client.cancelQueries({ queryKey });
  client.setQueryData<Saved>(queryKey, (old) => old && { ...withEdit(old, body.entry), sequence });
  if (inDoubt) client.invalidateQueries({ queryKey });
}

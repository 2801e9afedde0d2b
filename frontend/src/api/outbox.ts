import { useSyncExternalStore } from "react";
import { type KeyValueStorage, type Stored, stored, storedNames } from "@/ui/storage";
import { randomKey } from "./client";
import { ApiError, hasStatus } from "./problems";
import type { Failure } from "./types";

/** Saving ahead of the server: the draft, the decision and answers all go through an outbox. */

/** An edit that the server has not confirmed. */
export interface Write<Body, Seen = null> {
  /** The same on every resend, so that the server applies it once. */
  key: string;
  /** What it sets. A later write to the same slot supersedes it. */
  slot: string;
  body: Body;
  /** The version of the server's data that the edit was made from. */
  seen: Seen;
  /** It may have arrived, so it is resent unchanged until the server answers. */
  sent?: boolean;
  /** Why the server would not take it. It then waits for the user. */
  refusal?: Pick<Failure, "code" | "detail">;
}

export interface OutboxState<Body, Seen = null> {
  writes: Write<Body, Seen>[];
  /** Why the last attempt got no answer. */
  error: Error | null;
  /** The last write that the server confirmed to this page. */
  saved: Write<Body, Seen> | null;
}

export type Send<Body, Seen = null> = (write: Write<Body, Seen>) => Promise<void>;

const NO_WRITES: never[] = [];
const PREFIX = "unsent.";
const RETRY_PAUSE = 2_000;
const REFUSALS = [400, 403, 404, 409, 413, 422];

/** Keeps each write on the device until the server has it, and sends them one at a time. */
export class Outbox<Body, Seen = null> {
  state: OutboxState<Body, Seen>;
  readonly #store: Stored<Write<Body, Seen>[]>;
  readonly #send: Send<Body, Seen>;
  readonly #listeners = new Set<() => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sending = Promise.resolve();

  constructor(name: string, send: Send<Body, Seen>, storage?: () => KeyValueStorage) {
    this.#store = stored<Write<Body, Seen>[]>(PREFIX + name, NO_WRITES, storage);
    this.#send = send;
    this.state = { writes: this.#store.get(), error: null, saved: null };
  }

  subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Writes to one slot that follow each other within `delay` milliseconds travel as one. */
  put(slot: string, body: Body, seen: Seen, delay = 0): void {
    const writes = this.#store.get();
    const old = writes.find((each) => each.slot === slot && (!each.sent || each.refusal));
    // An edit on top of a write that was refused as stale is stale too.
    const refusal = old?.refusal?.code === "stale" ? old.refusal : undefined;
    const write = { key: randomKey(), slot, body, seen: old ? old.seen : seen, refusal };
    this.#keep([...writes.filter((each) => each !== old), write]);
    this.#sendIn(delay);
  }

  /** Stores a write that is refused already, so it is not sent until the user retries it. */
  hold(write: Required<Omit<Write<Body, Seen>, "key" | "sent">>): void {
    this.#keep([...this.#store.get(), { ...write, key: randomKey() }]);
  }

  retry(chosen: (write: Write<Body, Seen>) => unknown): Promise<void> {
    const writes = this.#store.get();
    this.#keep(writes.map((each) => (chosen(each) ? { ...each, refusal: undefined } : each)));
    return this.flush();
  }

  discard(chosen: (write: Write<Body, Seen>) => unknown = () => true): void {
    this.#keep(this.#store.get().filter((each) => !chosen(each)));
  }

  /** Resolves when each write is saved or refused, or `state.error` says why not. */
  flush = (): Promise<void> => {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sending = this.#sending.then(() => this.#sendAll());
    return this.#sending;
  };

  /** Takes in what the browser's other tabs have stored. */
  refresh(): void {
    if (this.#store.get() !== this.state.writes) this.#set({});
  }

  /** The browser would not store the writes, so closing the page loses them. */
  get atRisk(): boolean {
    return this.state.writes.length > 0 && !this.#store.isKept();
  }

  async #sendAll(): Promise<void> {
    while (this.#timer === undefined) {
      const writes = this.#store.get();
      const write = writes.find(({ refusal }) => !refusal);
      if (!write) return;
      if (!write.sent) this.#keep(writes.with(writes.indexOf(write), { ...write, sent: true }));
      try {
        await this.#send(write);
        const left = this.#store.get().filter(({ key }) => key !== write.key);
        this.#keep(left, { error: null, saved: write });
      } catch (error) {
        if (hasStatus(error, ...REFUSALS)) {
          this.#refuse(write, error.failure);
          continue;
        }
        this.#set({ error: error as Error });
        // Only signing in again can fix a 401.
        if (!hasStatus(error, 401)) this.#sendIn(RETRY_PAUSE);
        return;
      }
    }
  }

  /**
   * Marks a write as refused. If a later write was made on top of it, the refused one is dropped
   * instead, and the later one takes over its `seen`.
   */
  #refuse({ key, slot, seen }: Write<Body, Seen>, { code, detail }: Failure): void {
    const writes = this.#store.get();
    if (!writes.some((each) => each.key === key)) return;
    const later = writes.find((each) => each.slot === slot && each.key !== key);
    const left = writes.flatMap((each) => {
      if (each.key === key) return later ? [] : [{ ...each, refusal: { code, detail } }];
      return [each === later ? { ...each, seen } : each];
    });
    this.#keep(left, { error: null });
  }

  #sendIn(delay: number): void {
    clearTimeout(this.#timer);
    if (delay > 0) this.#timer = setTimeout(this.flush, delay);
    else this.flush();
  }

  #keep(writes: Write<Body, Seen>[], changed: Partial<OutboxState<Body, Seen>> = {}): void {
    this.#store.set(writes.length > 0 ? writes : NO_WRITES);
    this.#set(changed);
  }

  #set(changed: Partial<OutboxState<Body, Seen>>): void {
    const state = { ...this.state, ...changed, writes: this.#store.get() };
    this.state = state.writes.some(({ refusal }) => !refusal) ? state : { ...state, error: null };
    for (const listener of this.#listeners) listener();
  }
}

export function useOutboxState<Body, Seen>(outbox: Outbox<Body, Seen>): OutboxState<Body, Seen> {
  return useSyncExternalStore(outbox.subscribe, () => outbox.state);
}

/** Says whose writes an outbox holds: a phone's token, or an account, a session and a subject. */
export type OutboxName = [owner: string, ...subject: string[]];

// biome-ignore lint/suspicious/noExplicitAny: each outbox has its own kind of write.
export type AnyOutbox = Outbox<any, any>;

const opened = new Map<string, AnyOutbox>();
const watchers = new Set<() => void>();
let maySendFor = (_: string) => true;

/** The page's one outbox of that name. It outlives every screen, and sends when the page wakes. */
export function openOutbox<Body, Seen = null>(name: OutboxName, send: Send<Body, Seen>) {
  const key = JSON.stringify(name);
  const known: Outbox<Body, Seen> | undefined = opened.get(key);
  if (known) return known;
  const outbox = new Outbox<Body, Seen>(key, (write) =>
    maySendFor(name[0]) ? send(write) : Promise.reject(new ApiError(401, null)),
  );
  opened.set(key, outbox);
  outbox.subscribe(() => {
    for (const watcher of watchers) watcher();
  });
  window.addEventListener("online", outbox.flush);
  document.addEventListener("visibilitychange", outbox.flush);
  window.addEventListener("storage", () => outbox.refresh());
  window.addEventListener("beforeunload", (event) => outbox.atRisk && event.preventDefault());
  outbox.flush();
  return outbox;
}

export function onOutboxChange(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** The outboxes of an account that are open, or hold writes from an earlier page. */
export function outboxNames(account: string): OutboxName[] {
  const keys = new Set([...opened.keys(), ...storedNames(PREFIX)]);
  return [...keys].map((key): OutboxName => JSON.parse(key)).filter(([owner]) => owner === account);
}

/**
 * Holds back every other account's outbox, so that one person's edits are never sent with the
 * cookie of another who signs in after them.
 */
export function sendOnlyFor(account: string | null): void {
  maySendFor = (owner) => owner === account;
}

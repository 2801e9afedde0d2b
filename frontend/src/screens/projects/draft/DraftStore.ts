import { api, unwrap } from "@/api/client";
import type { Outbox, Send, Write } from "@/api/outbox";
import { ApiError } from "@/api/problems";
import type { Phase, Schemas } from "@/api/types";
import { type Edit, type Sheet, sheetOf } from "../sheet/sheet";
import { type Merge, merge, same } from "./merge";

const MOST_UNDONE = 100;
const EDITS = "edits";
const CLASH = { code: "stale", detail: "Someone else changed the same thing." } as const;

type Status = Schemas["DraftStatus"];
/** What a write saves. Only a held dispute has `clashes`. */
type Body = { sheet: Sheet; base: number | null; clashes?: Merge["clashes"] };
/** The draft that an edit was made from. */
type Seen = { sheet: Sheet; revision: number };
type DraftOutbox = Outbox<Body, Seen>;

interface Step {
  before: Sheet;
  after: Sheet;
}

/** An edit that clashed with someone else's. Theirs stands until this person chooses. */
export interface Dispute extends Merge {
  key: string;
}

/** The state that a reload loses, unlike the writes in the outbox. */
interface Memory {
  /** What the server holds, and what it says of it. */
  stored: Sheet;
  status: Status;
  /** Why others' latest edits could not be fetched. */
  loadError: Error | null;
  /** Saved edits that someone else has just discarded. */
  discarded: Step | null;
  done: Step[];
  undone: Step[];
}

export interface DraftState extends Memory {
  /** What the screen shows, and the phase that it builds on. */
  sheet: Sheet;
  base: number | null;
  unsaved: boolean;
  /** Why the last edits are not saved. */
  error: Error | null;
  disputes: Dispute[];
}

/**
 * One browser's copy of the shared draft.
 *
 * An edit shows at once and waits in the outbox, with the sheet that it was made from. If the
 * server refuses it as stale, it is merged with the newer draft and sent again. Where both changed
 * the same thing, the other person's version stands and this one's is held as a `Dispute`.
 *
 * Waiting edits are sent as soon as the store exists, but `state` is set only once `load` has
 * ended.
 */
export class DraftStore {
  state!: DraftState;
  readonly outbox: DraftOutbox;
  readonly #server: DraftServer;
  readonly #listeners = new Set<() => void>();
  #memory: Memory | undefined;
  #session = { draft_revision: 0, current: null as number | null };
  #following = Promise.resolve();
  /** The revision that this page discarded, to tell that from someone else's discarding. */
  #discardedAt: number | undefined;

  constructor(server: DraftServer, open: (send: Send<Body, Seen>) => DraftOutbox) {
    this.#server = server;
    this.outbox = open((write) => this.#send(write));
    this.outbox.subscribe(() => {
      const wasUnsaved = this.#memory && this.state.unsaved;
      this.#set({});
      if (wasUnsaved && !this.state.unsaved) this.follow(this.#session);
    });
  }

  subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  async load(): Promise<Seen & Body> {
    const { model, ...status } = await this.#server.load();
    const sheet = sheetOf(model);
    this.#takeStored(sheet, status);
    return { sheet, base: status.base, revision: status.revision };
  }

  /** `seen` is the sheet as it was when the person began, should it have changed since. */
  edit = (change: Edit, seen: Sheet = this.state.sheet): void => {
    const step = this.#apply(seen, change(seen));
    if (step) this.#set({ done: [...this.state.done, step].slice(-MOST_UNDONE), undone: [] });
  };

  undo = (): void => this.#reverse("done", "undone");
  redo = (): void => this.#reverse("undone", "done");

  settle(dispute: Dispute, choice: "mine" | "theirs"): void {
    if (choice === "mine") this.edit(() => dispute.myWay, dispute.theirWay);
    this.outbox.discard(({ key }) => key === dispute.key);
  }

  settleDiscarded(restore: boolean): void {
    const { discarded } = this.state;
    this.#set({ discarded: null });
    if (discarded && restore) this.edit(() => discarded.before, discarded.after);
  }

  /** Moves the draft onto another phase. `sheet` has that phase's changes as well as its own. */
  rebase(sheet: Sheet, base: number | null): void {
    const { stored, status } = this.state;
    const last = this.#edits().at(-1);
    const seen = last
      ? { sheet: last.body.sheet, revision: last.seen.revision + 1 }
      : { sheet: stored, revision: status.revision };
    this.outbox.put(EDITS, { sheet, base }, seen);
  }

  /** Loads what others have saved, unless there are unsaved edits, whose save will merge it. */
  follow(session: { draft_revision: number; current: number | null }): Promise<void> {
    this.#session = session;
    this.#following = this.#following.then(async () => {
      const { draft_revision, current } = this.#session;
      const { status, unsaved } = this.state;
      const behind = draft_revision > status.revision || (!status.saved && current !== status.base);
      if (behind && !unsaved) await this.load().catch((loadError) => this.#set({ loadError }));
    });
    return this.#following;
  }

  commit(options: Omit<Schemas["DraftCommit"], "revision">): Promise<Phase> {
    return this.#close((revision) => {
      if (this.state.disputes.length > 0) throw new Error("First choose whose edit to keep.");
      return this.#server.commit({ ...options, revision });
    });
  }

  discard(): Promise<unknown> {
    return this.#close((revision) => {
      this.#discardedAt = revision;
      return this.#server.discard(revision);
    });
  }

  /** Saves what is waiting, commits or discards the draft through `call`, and starts afresh. */
  async #close<Answer>(call: (revision: number) => Promise<Answer>): Promise<Answer> {
    await this.outbox.retry(({ slot }) => slot === EDITS);
    if (this.state.error) throw this.state.error;
    const answer = await call(this.state.status.revision);
    await this.load().catch((loadError) => this.#set({ loadError }));
    this.outbox.discard(({ slot }) => slot !== EDITS);
    this.#set({ discarded: null, done: [], undone: [] });
    return answer;
  }

  #reverse(from: "done" | "undone", to: "done" | "undone"): void {
    const last = this.state[from].at(-1);
    if (!last) return;
    const step = this.#apply(last.after, last.before);
    const onward = step ? [...this.state[to], step] : this.state[to];
    this.#set({ [from]: this.state[from].slice(0, -1), [to]: onward });
  }

  /** Merges an edit into what is shown, and queues its save. Null if it changes nothing. */
  #apply(seen: Sheet, wanted: Sheet): Step | null {
    this.outbox.refresh();
    const { sheet: before, base } = this.state;
    const after = this.#mergeAndHold(seen, wanted, before);
    if (same(before, after)) return null;
    this.rebase(after, base);
    return { before, after };
  }

  /** Their version wins each clash. Mine is held in the outbox, so that it outlasts a reload. */
  #mergeAndHold(base: Sheet, mine: Sheet, theirs: Sheet): Sheet {
    const { theirWay, myWay, clashes } = merge(base, mine, theirs);
    const body = { sheet: myWay, base: null, clashes };
    const seen = { sheet: theirWay, revision: 0 };
    if (clashes.length > 0) this.outbox.hold({ slot: "clash", body, seen, refusal: CLASH });
    return theirWay;
  }

  /** A write that comes too late is replaced by its merge with what came first. */
  async #send(write: Write<Body, Seen>): Promise<void> {
    try {
      this.#takeStored(write.body.sheet, await this.#server.save(write));
    } catch (error) {
      if (!(error instanceof ApiError && error.failure.code === "stale")) throw error;
      const { base, ...theirs } = await this.load();
      this.outbox.refresh();
      const [first, last = first] = this.#edits();
      // Another tab may have done the same meanwhile.
      if (!last || first?.key !== write.key) return;
      const sheet = this.#mergeAndHold(write.seen.sheet, last.body.sheet, theirs.sheet);
      this.outbox.discard(({ slot }) => slot === EDITS);
      if (!same(sheet, theirs.sheet)) this.outbox.put(EDITS, { sheet, base }, theirs);
    }
  }

  /** Records what the server holds, unless a later answer has arrived first. */
  #takeStored(stored: Sheet, status: Status): void {
    this.#memory ??= { stored, status, loadError: null, discarded: null, done: [], undone: [] };
    const { stored: before, status: old } = this.#memory;
    if (status.revision < old.revision) return;
    const byOthers = status.revision - 1 !== this.#discardedAt;
    const emptied = old.saved && !status.saved && status.base === old.base && !same(before, stored);
    const discarded = byOthers && emptied ? { discarded: { before, after: stored } } : {};
    this.#set({ stored, status, loadError: null, ...discarded });
  }

  #edits(): Write<Body, Seen>[] {
    return this.outbox.state.writes.filter(({ slot }) => slot === EDITS);
  }

  #set(changed: Partial<Memory>): void {
    if (!this.#memory) return;
    this.#memory = { ...this.#memory, ...changed };
    const { writes, error } = this.outbox.state;
    const last = this.#edits().at(-1);
    this.state = {
      ...this.#memory,
      ...(last?.body ?? { sheet: this.#memory.stored, base: this.#memory.status.base }),
      unsaved: last !== undefined,
      error: last?.refusal ? new Error(last.refusal.detail) : error,
      disputes: writes.flatMap(({ key, seen, body: { sheet, clashes } }) =>
        clashes ? [{ key, clashes, theirWay: seen.sheet, myWay: sheet }] : [],
      ),
    };
    for (const listener of this.#listeners) listener();
  }
}

export interface DraftServer {
  load: () => Promise<Schemas["Draft"]>;
  save: (write: Write<Body, Seen>) => Promise<Status>;
  commit: (body: Schemas["DraftCommit"]) => Promise<Phase>;
  discard: (revision: number) => Promise<unknown>;
}

/** Without a timeout, a connection that drops silently would hold up every later save. */
const TIMEOUT_MS = 60_000;

export function draftServer(session: string): DraftServer {
  const path = "/api/v1/sessions/{session}/draft";
  const params = { path: { session } };
  return {
    load: () => unwrap(api.GET(path, { params, signal: AbortSignal.timeout(TIMEOUT_MS) })),
    save: ({ key, body: { sheet, base }, seen: { revision } }) =>
      unwrap(
        api.PUT(path, {
          params: { ...params, header: { "Idempotency-Key": key } },
          body: { model: { ...sheet }, base, revision },
          signal: AbortSignal.timeout(TIMEOUT_MS),
        }),
      ),
    commit: (body) => unwrap(api.POST(`${path}/commit`, { params, body })),
    discard: (revision) => unwrap(api.DELETE(path, { params: { ...params, query: { revision } } })),
  };
}

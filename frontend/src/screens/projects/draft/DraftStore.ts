import { api, unwrap } from "@/api/client";
import { ApiError } from "@/api/problems";
import type { Phase, Schemas } from "@/api/types";
import { type Edit, type Sheet, sheetOf } from "../sheet/sheet";
import { type Merge, merge, same } from "./merge";

const MOST_UNDONE = 100;

interface Step {
  before: Sheet;
  after: Sheet;
}

export interface DraftState {
  /** What the screen shows, and the phase that it builds on. */
  sheet: Sheet;
  base: number | null;
  /** What the server holds, and what it says of it. */
  stored: Sheet;
  status: Schemas["DraftStatus"];
  /** Why the last edits could not be saved. */
  error: Error | null;
  /** Edits that met someone else's. Theirs stand until this person chooses. */
  disputes: Merge[];
  /** Saved edits that someone else has just discarded. */
  discarded: Step | null;
  done: Step[];
  undone: Step[];
}

export function isUnsaved({ sheet, stored, base, status }: DraftState): boolean {
  return sheet !== stored || base !== status.base;
}

/** One browser's copy of the shared draft. Edits show at once, and are saved one call at a time. */
export class DraftStore {
  state: DraftState;
  readonly #server: DraftServer;
  readonly #listeners = new Set<() => void>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(server: DraftServer, { model, ...status }: Schemas["Draft"]) {
    const sheet = sheetOf(model);
    const quiet = { error: null, disputes: [], discarded: null, done: [], undone: [] };
    this.#server = server;
    this.state = { sheet, stored: sheet, base: status.base, status, ...quiet };
  }

  subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** `seen` is the sheet as it was when the person began, should it have changed since. */
  edit = (change: Edit, seen: Sheet = this.state.sheet): void => {
    const step = this.#apply(seen, change(seen));
    if (step) this.#set({ done: [...this.state.done, step].slice(-MOST_UNDONE), undone: [] });
  };

  undo = (): void => this.#reverse("done", "undone");
  redo = (): void => this.#reverse("undone", "done");

  settle(dispute: Merge, choice: "mine" | "theirs"): void {
    this.#set({ disputes: this.state.disputes.filter((each) => each !== dispute) });
    if (choice === "mine") this.edit(() => dispute.myWay, dispute.theirWay);
  }

  settleDiscarded(restore: boolean): void {
    const { discarded } = this.state;
    this.#set({ discarded: null });
    if (discarded && restore) this.edit(() => discarded.before, discarded.after);
  }

  /** Moves the draft onto another phase. `sheet` has that phase's changes as well as its own. */
  rebase(sheet: Sheet, base: number): void {
    this.#set({ sheet, base });
    this.save();
  }

  /** Resolves when all is saved, or `state.error` says why not. */
  save = (): Promise<void> => this.#inTurn(() => this.#push().catch(this.#fail));

  /** Takes in what others have done, unless the session's news is of this browser's own saves. */
  follow(session: { draft_revision: number; current: number | null }): Promise<void> {
    return this.#inTurn(async () => {
      const { revision, saved, base } = this.state.status;
      if (session.draft_revision > revision || (!saved && session.current !== base)) {
        await this.#pull().then(this.#push).catch(this.#fail);
      }
    });
  }

  commit(options: Omit<Schemas["DraftCommit"], "revision">): Promise<Phase> {
    return this.#close((revision) => {
      if (this.state.disputes.length > 0) throw new Error("First choose whose edit to keep.");
      return this.#server.commit({ ...options, revision });
    });
  }

  discard(): Promise<unknown> {
    return this.#close(this.#server.discard);
  }

  #close<Answer>(call: (revision: number) => Promise<Answer>): Promise<Answer> {
    return this.#inTurn(async () => {
      await this.#push();
      const answer = await call(this.state.status.revision);
      await this.#pull().catch(this.#fail);
      this.#set({ disputes: [], discarded: null, done: [], undone: [] });
      return answer;
    });
  }

  #reverse(from: "done" | "undone", to: "done" | "undone"): void {
    const last = this.state[from].at(-1);
    if (!last) return;
    const step = this.#apply(last.after, last.before);
    const onward = step ? [...this.state[to], step] : this.state[to];
    this.#set({ [from]: this.state[from].slice(0, -1), [to]: onward });
  }

  #apply(seen: Sheet, wanted: Sheet): Step | null {
    const before = this.state.sheet;
    const after = this.#join(seen, wanted, before);
    if (same(before, after)) return null;
    this.#set({ sheet: after });
    this.save();
    return { before, after };
  }

  #join(base: Sheet, mine: Sheet, theirs: Sheet): Sheet {
    const joined = merge(base, mine, theirs);
    if (joined.clashes.length > 0) this.#set({ disputes: [...this.state.disputes, joined] });
    return joined.theirWay;
  }

  #push = async (): Promise<void> => {
    while (isUnsaved(this.state)) {
      const { sheet, base, status } = this.state;
      try {
        const answer = await this.#server.save(sheet, base, status.revision);
        this.#set({ stored: sheet, status: answer, error: null });
      } catch (error) {
        if (!(error instanceof ApiError && error.failure.code === "stale")) throw error;
        await this.#pull();
      }
    }
  };

  async #pull(): Promise<void> {
    const { model, ...status } = await this.#server.load();
    const { sheet, stored, status: old } = this.state;
    const theirs = sheetOf(model);
    if (old.saved && !status.saved && status.base === old.base && !same(stored, theirs)) {
      this.#set({ discarded: { before: stored, after: theirs } });
    }
    const joined = this.#join(stored, sheet, theirs);
    this.#set({ sheet: joined, stored: theirs, base: status.base, status, error: null });
  }

  #inTurn<Answer>(work: () => Promise<Answer>): Promise<Answer> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  #fail = (error: Error): void => this.#set({ error });

  #set(changed: Partial<DraftState>): void {
    this.state = { ...this.state, ...changed };
    for (const listener of this.#listeners) listener();
  }
}

export interface DraftServer {
  load: () => Promise<Schemas["Draft"]>;
  save: (sheet: Sheet, base: number | null, revision: number) => Promise<Schemas["DraftStatus"]>;
  commit: (body: Schemas["DraftCommit"]) => Promise<Phase>;
  discard: (revision: number) => Promise<unknown>;
}

export function draftServer(session: string): DraftServer {
  const params = { path: { session } };
  return {
    load: () => unwrap(api.GET("/api/v1/sessions/{session}/draft", { params })),
    save: (sheet, base, revision) => {
      const body = { model: { ...sheet }, base, revision };
      return unwrap(api.PUT("/api/v1/sessions/{session}/draft", { params, body }));
    },
    commit: (body) => unwrap(api.POST("/api/v1/sessions/{session}/draft/commit", { params, body })),
    discard: (revision) => {
      const request = { params: { ...params, query: { revision } } };
      return unwrap(api.DELETE("/api/v1/sessions/{session}/draft", request));
    },
  };
}

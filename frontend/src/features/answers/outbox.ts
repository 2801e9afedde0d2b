import { hasStatus } from "@/api/problems";
import { cellOf, type Entry } from "./sheet";
import type { Stored } from "./storage";

/** An entry that the server has not confirmed. */
export interface Letter {
  round: number;
  entry: Entry;
  /** Given once, when it is written, so the server can tell a resend from a later answer. */
  sequence: number;
  /** Why the server would not take it. */
  refusal?: string;
}

export interface OutboxState {
  letters: Letter[];
  lastSequence: number;
  /** The last attempt did not get through. */
  stalled: boolean;
}

export const EMPTY_OUTBOX: OutboxState = { letters: [], lastSequence: 0, stalled: false };

/** Typing and sliding make many entries a second. Those within this many ms travel as one. */
const GATHERING = 150;
const RETRY_PAUSE = 2_000;
const FINAL_STATUSES = [400, 401, 403, 404, 409, 413, 422];

/** Keeps each entry on the device until the server has it, and sends them in order. */
export class Outbox {
  readonly post: Stored<OutboxState>;
  readonly #send: (letter: Letter) => Promise<void>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sending = false;

  constructor(post: Stored<OutboxState>, send: (letter: Letter) => Promise<void>) {
    this.post = post;
    this.#send = send;
  }

  /** `highest` is the highest sequence number that the server is known to hold. */
  put(round: number, entry: Entry, highest: number): void {
    const post = this.post.get();
    // The clock orders one person's devices. The other two keep order if it is wrong or set back.
    const sequence = Math.max(Date.now(), post.lastSequence + 1, highest + 1);
    const others = post.letters.filter(
      (letter) => letter.round !== round || cellOf(letter.entry) !== cellOf(entry),
    );
    const letters = [...others, { round, entry, sequence }];
    this.post.set({ ...post, letters, lastSequence: sequence });
    this.#sendIn(GATHERING);
  }

  /** For when a round reopens, or a right is given back. */
  retryRefused(round: number): void {
    this.#edit((letter) => [letter.round === round ? { ...letter, refusal: undefined } : letter]);
    this.#sendIn(0);
  }

  discardRefused(round: number): void {
    this.#edit((letter) => (letter.round === round && letter.refusal ? [] : [letter]));
  }

  async flush(): Promise<void> {
    if (this.#sending) return;
    this.#sending = true;
    let stalled = false;
    for (const letter of this.#waiting()) {
      stalled = !(await this.#deliver(letter));
      if (stalled) break;
    }
    this.#sending = false;
    if (stalled !== this.post.get().stalled) this.post.set({ ...this.post.get(), stalled });
    if (this.#waiting().length > 0) this.#sendIn(stalled ? RETRY_PAUSE : GATHERING);
  }

  /** False if it must be tried again. By sequence, since its cell may have a newer letter by now. */
  async #deliver(letter: Letter): Promise<boolean> {
    let left: Letter[] = [];
    try {
      await this.#send(letter);
    } catch (error) {
      if (!hasStatus(error, ...FINAL_STATUSES)) return false;
      left = [{ ...letter, refusal: error.message }];
    }
    this.#edit((each) => (each.sequence === letter.sequence ? left : [each]));
    return true;
  }

  #waiting(): Letter[] {
    return this.post.get().letters.filter(({ refusal }) => !refusal);
  }

  #edit(replace: (letter: Letter) => Letter[]): void {
    const post = this.post.get();
    this.post.set({ ...post, letters: post.letters.flatMap(replace) });
  }

  #sendIn(delay: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.flush();
    }, delay);
  }
}

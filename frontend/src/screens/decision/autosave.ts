import type { Plan } from "@/features/decision/plan";

export interface Edited {
  plan: Plan;
  /** The saved decision that the plan is, or was edited from. */
  revision: number;
  saved: boolean;
  error: Error | null;
}

/** Stores a plan over a revision, and gives the new revision. */
type Save = (plan: Plan, revision: number) => Promise<number>;

/**
 * Saves edits one at a time, each over the revision that it was made from. So the server refuses
 * an edit that would overwrite another facilitator's, and a refused edit stays on the screen.
 */
export class Autosave {
  private edited: Edited | null = null;
  private saving = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners = new Set<() => void>();
  private readonly save: Save;

  constructor(save: Save) {
    this.save = save;
  }

  readonly snapshot = (): Edited | null => this.edited;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** `seen` is the revision on screen. It counts only if no earlier edit is still unsaved. */
  edit(plan: Plan, seen: number, delay = 0): void {
    const { revision = seen, saved = true, error = null } = this.edited ?? {};
    this.set({ plan, revision: saved ? Math.max(seen, revision) : revision, saved: false, error });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), delay);
  }

  /** Saves over a revision that the facilitator has been told of. */
  overwrite(revision: number): Promise<void> {
    if (this.edited) this.set({ ...this.edited, revision, error: null });
    return this.flush();
  }

  discard(): void {
    this.set(null);
  }

  async flush(): Promise<void> {
    const sent = this.edited;
    if (this.saving || !sent || sent.saved) return;
    this.saving = true;
    try {
      const revision = await this.save(sent.plan, sent.revision);
      const plan = this.edited?.plan;
      if (plan) this.set({ plan, revision, saved: plan === sent.plan, error: null });
    } catch (error) {
      if (this.edited) this.set({ ...this.edited, error: error as Error });
      return;
    } finally {
      this.saving = false;
    }
    await this.flush();
  }

  private set(edited: Edited | null): void {
    this.edited = edited;
    for (const listener of this.listeners) listener();
  }
}

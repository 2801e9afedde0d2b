import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Outbox } from "@/api/outbox";
import { ApiError } from "@/api/problems";
import type { Schemas } from "@/api/types";
import { fill } from "../sheet/filling";
import {
  newOptionId,
  removeRows,
  withNewOption,
  withOptionMoved,
  withProject,
} from "../sheet/options";
import { optionKey } from "../sheet/references";
import { type Row, rowsOf } from "../sheet/rows";
import { columnsIn, sample, typed } from "../sheet/sample";
import { type Sheet, type SheetProject, sheetOf } from "../sheet/sheet";
import { type DraftServer, DraftStore } from "./DraftStore";

/**
 * Editors work on one draft over a bad network. Every name and number that they enter is new, so
 * each can be traced: it must end in its own cell, unless someone who saw it replaced or removed
 * it, or a clash named it. That holds for the cells of options too, as projects get and lose them.
 */

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed + 1);
const STEPS = 60;
const PHASE_IDS = sample().projects.map(({ id }) => id);
const CELLS = {
  Cost: (project: SheetProject) => project.costs.cost,
  Waiting: (project: SheetProject) => project.scores.wait,
};
const TITLES = ["Cost", "Waiting"] as const;
type Title = (typeof TITLES)[number];

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Keeps the rules of workshop/drafts/service.py: one revision a write, and one write a key. */
class Server {
  revision = 0;
  #draft: string | null = null;
  readonly #applied = new Set<string>();

  load(): Schemas["Draft"] {
    const model = JSON.parse(this.#draft ?? JSON.stringify(sample()));
    return { ...statusAt(this.revision, this.#draft !== null), model };
  }

  save(key: string, model: string, revision: number): Schemas["DraftStatus"] {
    if (!this.#applied.has(key)) this.replace(model, revision);
    this.#applied.add(key);
    return statusAt(revision + 1, true);
  }

  replace(model: string | null, revision: number): void {
    if (revision !== this.revision) throw new ApiError(409, { code: "stale", detail: "Changed." });
    [this.#draft, this.revision] = [model, revision + 1];
  }
}

function statusAt(revision: number, saved: boolean): Schemas["DraftStatus"] {
  const words = { flaws: [], change_texts: [], change_count: 0, rule_texts: [] };
  return { revision, saved, base: 1, author: null, updated_at: null, ...words };
}

type Fate = "answered" | "request lost" | "response lost" | "arrives after the timeout";

class Browser {
  store!: DraftStore;
  fate: () => Fate = () => "answered";
  latency = () => 10;
  readonly #server: Server;
  readonly #items = new Map<string, string>();
  #page = 0;

  constructor(server: Server) {
    this.#server = server;
  }

  /** The page before hears and sends nothing more, but its requests may still arrive. */
  async open(): Promise<this> {
    const [page, server, items] = [++this.#page, this.#server, this.#items];
    const alive = () => page === this.#page;
    const call = <Answer>(work: () => Answer) =>
      new Promise<Answer>((resolve, reject) => {
        if (!alive()) return;
        const tell = (news: () => void) => setTimeout(() => alive() && news(), this.latency());
        const fate = this.fate();
        if (fate !== "answered") tell(() => reject(new ApiError(0, null)));
        if (fate === "request lost") return;
        const arrive = () => {
          const answer = (async () => work())();
          answer.catch(() => undefined);
          if (fate === "answered") tell(() => resolve(answer));
        };
        setTimeout(arrive, this.latency() * (fate === "arrives after the timeout" ? 10 : 1));
      });
    const remote: DraftServer = {
      load: () => call(() => server.load()),
      save: ({ key, body, seen }) =>
        call(() => server.save(key, JSON.stringify(body.sheet), seen.revision)),
      discard: (revision) => call(() => server.replace(null, revision)),
      commit: vi.fn(),
    };
    const storage = {
      getItem: (key: string) => (alive() ? (items.get(key) ?? null) : null),
      setItem: (key: string, text: string) => alive() && items.set(key, text),
      removeItem: (key: string) => alive() && items.delete(key),
    };
    const store = new DraftStore(remote, (send) => new Outbox("draft", send, () => storage));
    store.outbox.flush();
    while (!store.state) {
      store.load().catch(() => undefined);
      await vi.advanceTimersByTimeAsync(500);
    }
    this.store = store;
    return this;
  }

  hearNews(): void {
    this.store.follow({ draft_revision: this.#server.revision, current: 1 });
  }
}

/** Mulberry32. */
function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

async function simulate(seed: number, editors: number) {
  const random = randomFrom(seed);
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)] as Item;
  const server = new Server();
  const browsers: Browser[] = [];
  while (browsers.length < editors) browsers.push(await new Browser(server).open());
  const faults: Fate[] = ["request lost", "response lost", "arrives after the timeout"];
  for (const browser of browsers) {
    browser.fate = () => (random() < 0.4 ? pick(faults) : "answered");
    browser.latency = () => random() * 600;
  }

  const entered: { name: string; option?: string; title: Title; value: number }[] = [];
  const [added, removed] = [new Set(sample().projects.map(nameOf)), new Set<string>()];
  const [replaced, reported] = [new Set<unknown>(), new Set<unknown>()];
  let next = 10_000;

  function enter(row: Row | undefined, name: string, title: Title): string {
    if (row) replaced.add(CELLS[title](row));
    entered.push({ name, option: row?.of?.option, title, value: ++next });
    return String(next);
  }
  function type({ store }: Browser) {
    const [row, title] = [pick(figuredRows(store.state.sheet)), pick(TITLES)];
    const text = enter(row, ownerOf(row), title);
    store.edit((sheet) => typed(sheet, row.id, title, text));
  }
  function addOption({ store }: Browser) {
    const [project, option] = [pick(store.state.sheet.projects), newOptionId()];
    const grown = withProject(store.state.sheet, project.id, (each) => withNewOption(each, option));
    const id = optionKey(project.id, option);
    const text = enter(
      rowsOf(grown).find((row) => row.id === id),
      nameOf(project),
      "Cost",
    );
    store.edit(() => typed(grown, id, "Cost", text));
  }
  function moveOption({ store }: Browser) {
    const [{ of }, by] = [pick(figuredRows(store.state.sheet)), pick([-1, 1] as const)];
    const move = (each: SheetProject) => withOptionMoved(each, of?.option ?? "", by);
    if (of) store.edit((sheet) => withProject(sheet, of.project.id, move));
  }
  /** Over a project that is there, and on into new rows. Some rows are only a name. */
  function paste({ store }: Browser) {
    const { sheet } = store.state;
    const rows = [pick(figuredRows(sheet)), undefined, undefined].slice(pick([0, 1, 2]));
    const block = rows.map((project) => {
      const name = project ? ownerOf(project) : `Idea ${++next}`;
      added.add(name);
      const titles = TITLES.slice(0, pick([0, 1, 2]));
      return [
        project ? nameOf(project) : name,
        ...titles.map((title) => enter(project, name, title)),
      ];
    });
    const all = columnsIn(sheet);
    const columns = ["Project", ...TITLES].map((title) => all.find((each) => each.title === title));
    const target = { projects: rows.map((row) => row?.id), columns, retired: PHASE_IDS };
    store.edit(() => fill(sheet, block, target).sheet);
  }
  function remove({ store }: Browser) {
    const rows = rowsOf(store.state.sheet);
    const row = pick(rows);
    if (!row.of) removed.add(nameOf(row));
    for (const gone of rows.filter((each) => each === row || each.of?.project.id === row.id)) {
      for (const cell of Object.values(CELLS)) replaced.add(cell(gone));
    }
    store.edit((sheet) => removeRows(sheet, [row]));
  }
  function settle({ store }: Browser) {
    const [dispute] = store.state.disputes;
    if (!dispute) return;
    JSON.stringify(dispute.clashes, (_, value) => reported.add(value) && value);
    store.settle(dispute, pick(["mine", "theirs"] as const));
  }
  const hear = (browser: Browser) => browser.hearNews();
  const reload = (browser: Browser) => browser.open();

  for (let step = 0; step < STEPS; step += 1) {
    const browser = pick(browsers);
    const acts = [
      type,
      type,
      type,
      addOption,
      addOption,
      moveOption,
      paste,
      remove,
      remove,
      settle,
      hear,
      hear,
      reload,
    ];
    await (browser.store.state.sheet.projects.length > 0 ? pick(acts) : paste)(browser);
    await vi.advanceTimersByTimeAsync(random() ** 2 * 3_000);
  }
  for (const browser of browsers) browser.fate = () => "answered";
  do {
    browsers.forEach(settle);
    await vi.runAllTimersAsync();
  } while (browsers.some(({ store }) => store.state.disputes.length > 0));
  browsers.forEach(hear);
  await vi.runAllTimersAsync();

  const final = sheetOf(server.load().model);
  const named = (name: string) => final.projects.filter((each) => nameOf(each) === name);
  const astray = entered.filter(({ name, option, title, value }) => {
    const holder = figuredRows(final).find((each) => CELLS[title](each) === value);
    // A value passes between a project and its first option, but never from one option to another.
    const moved = option && holder?.of && ![option, "full"].includes(holder.of.option);
    if (holder) return ownerOf(holder) !== name || moved;
    return !replaced.has(value) && !reported.has(value);
  });
  const miscounted = [...added].filter((name) => {
    const count = named(name).length;
    return count > 1 || (count !== (removed.has(name) ? 0 : 1) && !reported.has(name));
  });
  const mixed = final.projects.filter(
    ({ options, costs, scores }) => options?.length && Object.keys({ ...costs, ...scores }).length,
  );
  return { final, browsers, astray, miscounted, mixed, reported };
}

/** Those that hold costs and scores. */
function figuredRows(sheet: Sheet): Row[] {
  return rowsOf(sheet).filter(({ options }) => !options?.length);
}

function ownerOf(row: Row): string {
  return nameOf(row.of?.project ?? row);
}

function nameOf(project: SheetProject): string {
  return project.name ?? "";
}

test.each(SEEDS)("every edit of two editors is kept or reported, seed %i", async (seed) => {
  const { final, browsers, astray, miscounted, mixed } = await simulate(seed, 2);
  expect({ astray, miscounted, mixed }).toEqual({ astray: [], miscounted: [], mixed: [] });
  for (const { store } of browsers) {
    expect(store.state).toMatchObject({ unsaved: false, error: null });
    expect(store.state.sheet).toEqual(final);
  }
});

test.each(SEEDS.slice(0, 15))("an editor never clashes with themselves, seed %i", async (seed) => {
  const { astray, miscounted, reported } = await simulate(seed, 1);
  expect([...astray, ...miscounted, ...reported]).toEqual([]);
});

test("only someone else's discarding is announced, even if the response is lost", async () => {
  const server = new Server();
  const [mine, theirs] = [await new Browser(server).open(), await new Browser(server).open()];
  async function everyoneHears() {
    await vi.runAllTimersAsync();
    for (const browser of [mine, theirs]) browser.hearNews();
    await vi.runAllTimersAsync();
  }
  mine.store.edit((sheet) => typed(sheet, "P1", "Cost", "7"));
  await everyoneHears();
  mine.fate = vi.fn((): Fate => "answered").mockReturnValueOnce("response lost");
  mine.store.discard().catch(() => undefined);
  await everyoneHears();
  expect(mine.store.state).toMatchObject({ discarded: null, status: { saved: false } });
  expect(theirs.store.state.discarded?.before.projects[0]?.costs).toEqual({ cost: 7 });
});

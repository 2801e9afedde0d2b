import { columnsOf } from "./columns";
import { fill } from "./filling";
import { type Sheet, tagsOf } from "./sheet";

/** A small synthetic sheet for tests. */
export function sample(replaced: Partial<Sheet> = {}): Sheet {
  const levels = [
    { name: "So-so", score: 4 },
    { name: "Good", score: 8 },
  ];
  return {
    criteria: [
      { id: "safety", name: "Safety", worst: 0, best: 10, levels },
      { id: "wait", name: "Waiting", unit: "months", worst: 24, best: 0 },
    ],
    resources: [{ id: "cost", name: "Cost", unit: "EUR", budget: 500 }],
    projects: [
      project("P1", "Roof", "North", 100, { safety: "Good", wait: 12 }),
      project("P2", "Bridge", "North", 300, { safety: ["So-so", "Good"], wait: [2, 4] }),
      project("P3", "Café", "South", 200, { safety: 1, wait: 9 }),
    ],
    weights: [],
    rules: [],
    ...replaced,
  };
}

export function columnsIn(sheet: Sheet) {
  return columnsOf(sheet, [...tagsOf(sheet).keys()]);
}

/** The sheet after typing in one cell. Without a project, it is the blank last row. */
export function typed(sheet: Sheet, id: string | undefined, title: string, text: string): Sheet {
  const columns = columnsIn(sheet).filter((column) => column.title === title);
  return fill(sheet, [[text]], { projects: [id], columns }).sheet;
}

type Scores = Sheet["projects"][number]["scores"];

function project(id: string, name: string, region: string, cost: number, scores: Scores) {
  return { id, name, tags: { Region: region }, costs: { cost }, scores };
}

import type { components } from "./schema.generated";

/** Every shape in the API. Those that many screens use have a name of their own below. */
export type Schemas = components["schemas"];

export type Account = Schemas["Account"];
export type Bands = Schemas["Bands"];
export type Comparison = Schemas["Comparison"];
export type ConflictPart = Schemas["ConflictPart"];
export type Criterion = Schemas["Criterion"];
export type Failure = Schemas["Failure"];
export type Model = Schemas["Model"];
export type Objective = Schemas["Objective"];
export type OfficialWeights = Schemas["OfficialWeights"];
export type Option = Schemas["Option"];
export type Outline = Schemas["Outline"];
export type Phase = Schemas["Phase"];
export type PhaseSummary = Schemas["PhaseSummary"];
export type PlanEntry = Schemas["PlanEntry"];
export type Pot = Schemas["Pot"];
export type Preview = Schemas["Preview"];
export type Problem = Schemas["Problem"];
export type Progress = Schemas["Progress"];
export type Project = Schemas["Project"];
export type ProjectHistory = Schemas["ProjectHistory"];
export type LiveState = Schemas["Pulse"];
export type Resource = Schemas["Resource"];
export type Result = Schemas["Result"];
export type Sentence = Schemas["Sentence"];
export type Session = Schemas["Session"];
export type Spending = Schemas["Spending"];
export type WeightRange = Schemas["WeightRange"];

export type Change = Schemas["Changes"]["changes"][number];
export type Cost = number | number[];
/** A cost, or one for each period from the start. */
export type TimedCost = NonNullable<Project["costs"]>[string];
export type Rule = Schemas["AddRule"]["rule"];
export type Score = Schemas["SetScore"]["score"];
export type Statement = Schemas["AddWeight"]["statement"];

/** A phase that has a result, final or not. */
export type SolvedPhase = Phase & { result: Result };

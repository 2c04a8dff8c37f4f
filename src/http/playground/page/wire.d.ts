// The service's answers, as its OpenAPI document has them. `npm run generate` writes the file that this imports.

import type { components } from "../generated/inhabit.js";

type Schemas = components["schemas"];

export type ArmReport = Schemas["ArmReport"];
export type CheckResponse = Schemas["CheckResponse"];
export type Dismissal = Schemas["Dismissal"];
export type Explanation = Schemas["Explanation"];
export type Finding = Schemas["Finding"];
export type GoalReport = Schemas["GoalReport"];
export type GoalsResponse = Schemas["GoalsResponse"];
export type HandlerReport = Schemas["HandlerReport"];
export type Location = Schemas["Location"];
export type MatchReport = Schemas["MatchReport"];
export type Pattern = Schemas["Pattern"];
export type Problem = Schemas["Problem"];
export type ProblemItem = Schemas["ProblemItem"];
export type SearchStep = Schemas["SearchStep"];
export type ValueSet = Schemas["ValueSet"];
export type Witness = Schemas["Witness"];

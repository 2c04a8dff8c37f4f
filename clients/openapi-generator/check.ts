// Checks four matches through openapi-generator's `typescript-fetch` client.
//
//   openapi-generator-cli generate --config typescript.yml
//   npm install && npm start -- http://127.0.0.1:8080

import { ChecksApi, Configuration, ProblemFromJSON, ResponseError } from "./generated/typescript";
import type { Declaration, Pattern, Type } from "./generated/typescript";

const api = new ChecksApi(new Configuration({ basePath: process.argv[2] ?? "http://127.0.0.1:8080" }));

const named = (name: string, ...args: Type[]): Type => ({ kind: "named", name, args });
const built = (name: string, ...args: Pattern[]): Pattern => ({ kind: "constructor", name, args });

const tag: Declaration = {
  kind: "data",
  name: "tag",
  params: ["a"],
  constructors: [{ name: "Int", result: [named("int")] }],
};

// The union is discriminated, so a test of `kind` narrows it.
function head(pattern: Pattern): string {
  switch (pattern.kind) {
    case "constructor":
      return pattern.name;
    case "range":
      return `${pattern.min}..`;
    default:
      return "_";
  }
}

async function report(scrutinee: Type, ...patterns: Pattern[]): Promise<string> {
  const matches = [{ scrutinee, arms: patterns.map((pattern) => ({ pattern })) }];
  try {
    const answer = await api.check({ checkRequest: { semantics: "finite", limits: { missing: 5 }, types: [tag], matches } });
    const { verdict, missing } = answer.matches[0];
    return [verdict, ...missing.map(({ pattern }) => head(pattern))].join(" ");
  } catch (error) {
    if (!(error instanceof ResponseError)) {
      throw error;
    }
    const problem = ProblemFromJSON(await error.response.json());
    return `${problem.status} ${problem.errors[0].message}`;
  }
}

async function main(): Promise<void> {
  console.log(await report(named("list", named("bool")), built("[]"), built("::", built("true"), { kind: "any" })));
  console.log(await report(named("option", named("tag", named("char"))), built("None")));
  console.log(await report(named("bool"), built("ture")));
  console.log(await report(named("int"), { kind: "range", max: 5_000_000_000 }));
}

void main();

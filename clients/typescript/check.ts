// Checks three matches through types generated from the OpenAPI document.
//
//   npm install && npm run generate && npm start -- http://127.0.0.1:8080

import createClient from "openapi-fetch";
import type { components, paths } from "./generated/inhabit.js";

type Schemas = components["schemas"];

const client = createClient<paths>({ baseUrl: process.argv[2] ?? "http://127.0.0.1:8080" });

const named = (name: string, ...args: Schemas["Type"][]): Schemas["Type"] => ({ kind: "named", name, args });
const built = (name: string, ...args: Schemas["Pattern"][]): Schemas["Pattern"] => ({ kind: "constructor", name, args });

const tag: Schemas["Declaration"] = {
  kind: "data",
  name: "tag",
  params: ["a"],
  constructors: [{ name: "Int", result: [named("int")] }],
};

async function report(scrutinee: Schemas["Type"], ...patterns: Schemas["Pattern"][]): Promise<string> {
  const arms = patterns.map((pattern) => ({ pattern }));
  const { data, error } = await client.POST("/check", { body: { types: [tag], matches: [{ scrutinee, arms }] } });
  if (error) {
    return `${error.status} ${error.errors[0].message}`;
  }
  if (typeof data === "string") {
    throw new Error("asked for JSON, but got the text report");
  }
  const { verdict, missing } = data.matches[0];
  // The union is discriminated, so a test of `kind` narrows it.
  const heads = missing.flatMap(({ pattern }) => (pattern.kind === "constructor" ? [pattern.name] : []));
  return [verdict, ...heads].join(" ");
}

console.log(await report(named("list", named("bool")), built("[]"), built("::", built("true"), { kind: "any" })));
console.log(await report(named("option", named("tag", named("char"))), built("None")));
console.log(await report(named("bool"), built("ture")));

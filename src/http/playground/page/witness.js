// Draws how a value is built: a tree in which each constructor is one use of its Horn clause.

import { code, element } from "./dom.js";
import { drawTree } from "./tree.js";

/** @import { ClauseFinder } from "./clauses.js" */
/** @import { Tree } from "./tree.js" */
/** @import { Pattern, Witness } from "./wire.js" */

/**
 * @typedef {object} Shape
 * @property {string} name
 * @property {string} [remark]
 * @property {[type: string, constructor: string]} [clause]
 * @property {Pattern[] | null} [parts]
 * @property {Record<string, Pattern> | null} [fields]
 */

/**
 * @param {Witness} witness
 * @param {ClauseFinder} findClause
 */
export function drawWitness({ pattern, assumes }, findClause) {
  /** @type {(pattern: Pattern, isBuilt: boolean, field?: string) => Tree} */
  const tree = (pattern, isBuilt, field) => {
    const { name, remark, clause, parts, fields } = shapeOf(pattern);
    const text = isBuilt && clause && findClause(...clause);
    const buildsParts = isBuilt && !onlyDescribes(pattern);
    const content = [
      element("b", "", field && element("span", "field", `${field}: `), code(name)),
      remark && element("small", "", remark),
      text && element("code", "clause", text),
    ];
    const children = () => [
      ...(parts ?? []).map((part) => tree(part, buildsParts)),
      ...Object.entries(fields ?? {}).map(([field, part]) => tree(part, buildsParts, field)),
    ];
    return { style: text ? "builds" : "plain", content, children };
  };
  const conditions = assumes.length > 0 && element("p", "caption", `It exists if ${assumes.join(" and ")}.`);
  return [drawTree(tree(pattern, true)), conditions];
}

/**
 * Whether there is more to draw than the witness's text says.
 * @param {Witness} witness
 */
export function hasStructure({ pattern }) {
  const { clause, parts } = shapeOf(pattern);
  return Boolean(clause ?? parts?.length);
}

/**
 * No clause builds what a value is not, and an object of several classes is built by none of theirs.
 * @param {Pattern} pattern
 */
function onlyDescribes(pattern) {
  if (pattern.kind === "and") return pattern.patterns.filter(({ kind }) => kind === "is").length > 1;
  return pattern.kind === "not";
}

/**
 * @param {Pattern} pattern
 * @returns {Shape}
 */
function shapeOf(pattern) {
  switch (pattern.kind) {
    case "constructor":
      return {
        name: pattern.name,
        clause: [pattern.type ?? "", pattern.name],
        parts: pattern.args,
        fields: pattern.fields,
      };
    case "is":
      return { name: pattern.type, clause: [pattern.type, pattern.type], parts: pattern.args, fields: pattern.fields };
    case "record":
      return { name: pattern.type ?? "{ }", clause: [pattern.type ?? "", "record"], fields: pattern.fields };
    case "tuple":
      return { name: `(${pattern.items.map(() => "·").join(", ")})`, parts: pattern.items };
    case "array":
      return {
        name: "[ ]",
        remark: `length ${pattern.items.length}${pattern.rest == null ? "" : " or more"}`,
        parts: pattern.items,
      };
    case "any":
      return { name: "_", remark: "left open" };
    case "integer":
      return { name: String(pattern.value) };
    case "float":
      return { name: String(pattern.value).replace(/^-?\d+$/, "$&.0") };
    case "string":
      return { name: JSON.stringify(pattern.value) };
    case "prefix":
      return { name: JSON.stringify(pattern.value), remark: "and any text after it" };
    case "range":
    case "float_range":
      return { name: `${pattern.min ?? ""} .. ${pattern.max ?? ""}` };
    case "view":
      return { name: pattern.name, remark: "a view, which gives", parts: [pattern.pattern] };
    case "and":
      return { name: "and", remark: "all of these at once", parts: pattern.patterns };
    case "or":
      return { name: "or", parts: pattern.alternatives };
    case "not":
    case "force":
      return { name: pattern.kind, parts: [pattern.pattern] };
  }
}

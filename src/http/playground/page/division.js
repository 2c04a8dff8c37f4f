// Draws how the arms divide the values: a bundle of lines, of which each arm draws off its own.
// All lines are alike, since the answer does not say how many values a share has.

import { button, element, styled } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Source, Span } from "./source.js" */
/** @import { ArmReport, Explanation, MatchReport, ValueSet } from "./wire.js" */

/**
 * @typedef {object} Row
 * @property {string} colour
 * @property {"solid" | "dashed" | "dotted"} [line] Absent where it is proved that no value goes.
 * @property {Child[]} cells
 */

const COLOURS = 5;
/** With more lines than this, they run as one. */
const MAX_LANES = 9;

/** @param {number} index */
export function armColour(index) {
  return `share-${index % COLOURS}`;
}

/**
 * @param {MatchReport} match
 * @param {Explanation} explanation
 * @param {Source} source
 * @param {(span: Span) => void} jump
 */
export function drawDivision(match, explanation, source, jump) {
  const guarded = new Set(match.missing.flatMap(({ guarded_by }) => guarded_by ?? []));
  /** @type {Row[]} */
  const rows = explanation.arms.map(({ takes, leaves }, index) => {
    const [arm, span] = [match.arms[index], source.span(match.arms[index].location)];
    const isGuarded = guarded.has(index) || (span !== undefined && source.language.isGuarded(source, span));
    const name = [element("span", "number", String(index + 1)), span && element("code", "", excerpt(source, span))];
    const cells = [
      span ? button("arm", () => jump(span), name) : element("span", "arm", name),
      element("div", "takes", share(arm, takes, isGuarded)),
      element("div", "leaves", element("span", "verb", "leaves "), patterns(leaves)),
    ];
    return { ...look(arm, index, isGuarded), cells };
  });
  const undrawn = match.arms.length - rows.length;
  if (undrawn > 0) rows.push({ colour: "undecided", line: "dotted", cells: [words(`and ${undrawn} more, not drawn`)] });
  rows.push(remainder(match));

  const lines = rows.flatMap(({ colour, line }, index) => (line ? { colour, line, index } : []));
  const lanes = lines.length > MAX_LANES ? 1 : lines.length;
  // The first arm has the innermost lane and is drawn last, so that no lines cross.
  const strands = lines
    .toReversed()
    .map(({ colour, line, index }, lane) =>
      styled(element("div", `strand ${colour}`), { lane: lanes > 1 ? lane : 0, row: index + 2, line }),
    );
  const heads = element(
    "div",
    "row heads",
    ["all values", "takes", "leaves"].map((text) => element("span", "", text)),
  );
  const drawn = rows.map(({ colour, line, cells }) => element("div", `row ${colour} ${line ? "" : "dry"}`, cells));
  return [
    styled(element("div", "division", strands, heads, drawn), { lanes }),
    element("p", "caption", "A line is a share of the values, of whatever size. A wildcard may mean “any other”."),
  ];
}

/**
 * @param {ArmReport} arm
 * @param {number} index
 * @param {boolean} isGuarded
 * @returns {Omit<Row, "cells">}
 */
function look({ verdict }, index, isGuarded) {
  if (verdict === "useful") return { colour: armColour(index), line: isGuarded ? "dashed" : "solid" };
  if (verdict === "not_refuted") return { colour: "error", line: "solid" };
  if (verdict === "unknown") return { colour: "undecided", line: "dotted" };
  return { colour: verdict === "refuted" ? "proved" : "warning" };
}

/**
 * @param {ArmReport} arm
 * @param {ValueSet} takes
 * @param {boolean} isGuarded
 */
function share({ verdict }, takes, isGuarded) {
  const verb = element("span", "verb", "takes ");
  if (verdict === "unknown") return [verb, ...patterns(takes), words("unknown whether any value")];
  if (verdict !== "useful" && verdict !== "not_refuted") return [verb, words(`nothing: ${verdict}`)];
  return [verb, ...patterns(takes), isGuarded && words("if its guard holds")];
}

/**
 * @param {MatchReport} match
 * @returns {Row}
 */
function remainder({ verdict, missing, missing_complete }) {
  const name = element(
    "span",
    "arm",
    element("span", "number", { exhaustive: "✓", non_exhaustive: "!", unknown: "?" }[verdict]),
    "no arm",
  );
  if (verdict === "exhaustive")
    return { colour: "proved", cells: [name, element("div", "rest", words("no value is left"))] };
  const cases = missing.map(({ text, status }) =>
    status === "inhabited" ? chip(text) : element("span", "undecided", chip(text), words("may be empty")),
  );
  const cells = [
    name,
    element("div", "rest", cases, !missing_complete && words(cases.length ? "and maybe more" : "not worked out")),
  ];
  return verdict === "unknown"
    ? { colour: "undecided", line: "dotted", cells }
    : { colour: "error", line: "solid", cells };
}

/** @param {ValueSet} set */
function patterns({ patterns, complete }) {
  if (patterns.length === 0) return [words(complete ? "nothing" : "not worked out")];
  return [...patterns.map(chip), !complete && words("and maybe more")];
}

/**
 * @param {Source} source
 * @param {Span} span
 */
function excerpt({ text }, { start, end }) {
  return text.slice(start, end).replace(/\n\s*/g, " ");
}

/** @param {string} text */
function chip(text) {
  return element("code", "chip", text);
}

/** @param {string} text */
function words(text) {
  return element("span", "words", text);
}

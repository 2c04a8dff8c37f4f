// Draws why a case is impossible: each type that it needs, and how each clause for that type fails.

import { code, element } from "./dom.js";
import { drawTree } from "./tree.js";

/** @import { Tree } from "./tree.js" */
/** @import { Dismissal, SearchStep } from "./wire.js" */

/**
 * @typedef {{ type: string, depth: number, steps: SearchStep[] }} Goal A type, with the clauses that were tried for it.
 * @typedef {{ names: string[], below: Branch[] }} Fit Clauses that fit, and the goals that the search went on to.
 * @typedef {{ goal: Goal, fits: Fit[] }} Branch
 */

/** These speak of the search as a whole, and not of one clause. */
const REMARKS = ["invariant", "exhausted", "more"];

/** @param {Dismissal} dismissal */
export function drawRefutation({ goal, steps }) {
  const goals = goalsOf(steps.filter(({ outcome }) => !REMARKS.includes(outcome)));
  const roots = nestByClause(goals) ?? nestByDepth(goals);
  const tried =
    roots.length === 1 && roots[0].goal.type === goal ? attempts(roots[0]) : roots.map((root) => subtree(root, -1));
  const remarks = steps.filter(({ outcome }) => REMARKS.includes(outcome)).map(({ text }) => element("p", "", text));
  return drawTree(
    need("needs", goal, () => (remarks.length ? [...tried, { style: "remark", content: remarks }] : tried)),
  );
}

/**
 * The steps list all clauses for one goal, and then go on to the next goal.
 * @param {SearchStep[]} steps
 */
function goalsOf(steps) {
  /** @type {Goal[]} */
  const goals = [];
  for (const step of steps) {
    const last = goals.at(-1);
    const isSame = last?.depth === step.depth && last.type === step.goal;
    if (isSame && last.steps.every((it) => nameIn(it) !== nameIn(step))) last.steps.push(step);
    else goals.push({ type: step.goal, depth: step.depth, steps: [step] });
  }
  return goals;
}

/**
 * The search is depth first, so each clause that fits is followed by the goal that it leads to.
 * That does not add up if a part had a value or steps were left out, and then this gives nothing.
 * @param {Goal[]} goals
 */
function nestByClause(goals) {
  /** @type {Branch[]} */
  const roots = [];
  const waiting = [roots];
  for (const goal of goals) {
    const [parent, fits] = [waiting.pop(), fitting(goal).map((name) => ({ names: [name], below: [] }))];
    if (!parent) return undefined;
    parent.push({ goal, fits });
    waiting.push(...fits.map(({ below }) => below).reverse());
  }
  return waiting.length === 0 ? roots : undefined;
}

/**
 * Depth does not tell which of several clauses a goal is from, so those clauses share one node.
 * @param {Goal[]} goals
 */
function nestByDepth(goals) {
  /** @type {{ depth: number, below: Branch[] }[]} */
  const path = [{ depth: -1, below: [] }];
  for (const goal of goals) {
    while (path[path.length - 1].depth >= goal.depth) path.pop();
    const fit = { names: fitting(goal), below: [] };
    path[path.length - 1].below.push({ goal, fits: fit.names.length ? [fit] : [] });
    if (fit.names.length) path.push({ depth: goal.depth, below: fit.below });
  }
  return path[0].below;
}

/** @param {Goal} goal */
function fitting({ steps }) {
  return steps.filter(({ outcome }) => outcome === "fits").map(nameIn);
}

/**
 * @param {Branch} branch
 * @returns {Tree[]}
 */
function attempts({ goal, fits }) {
  const failed = goal.steps.filter(({ outcome }) => outcome !== "fits").map(failure);
  const followed = fits.map(({ names, below }) => ({
    style: "fits",
    content: [element("b", "", code(names.join(", "))), element("small", "", names.length > 1 ? "fit" : "fits")],
    children: () => below.map((branch) => subtree(branch, goal.depth)),
  }));
  return [...failed, ...followed];
}

/**
 * @param {SearchStep} step
 * @returns {Tree}
 */
function failure(step) {
  const { goal, equation, text } = step;
  if (!equation) return { style: "fails", content: [element("small", "", text)] };
  const own = equation.startsWith(`${goal} = `) && equation.slice(`${goal} = `.length);
  const why = own ? ["builds only ", code(own)] : ["would need ", code(equation)];
  return { style: "fails", content: [element("b", "", code(nameIn(step))), element("small", "", why)] };
}

/**
 * A step without this field inherits a `constructor`, as every object does.
 * @param {SearchStep} step
 */
function nameIn({ constructor }) {
  return typeof constructor === "string" ? constructor : "its shape";
}

/**
 * A goal that is no deeper than the clause above it was left over from an earlier one.
 * @param {Branch} branch
 * @param {number} depthAbove
 */
function subtree(branch, depthAbove) {
  return need(branch.goal.depth > depthAbove ? "needs" : "still needs", branch.goal.type, () => attempts(branch));
}

/**
 * @param {string} verb
 * @param {string} type
 * @param {() => Tree[]} children
 * @returns {Tree}
 */
function need(verb, type, children) {
  return { style: "goal", content: [element("small", "", `${verb} a value of`), code(type)], children };
}

// Draws a tree as nested lists. The style sheet spreads a small one out, and indents one that would not fit.

import { element } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * A node's children are made only if it is drawn, which bounds the work on a large tree.
 * @typedef {{ style: string, content: Child[], children?: () => Tree[] }} Tree
 */

const MAX_DEPTH = 24;
const MAX_NODES = 200;
const MAX_SPREAD_LEAVES = 4;

/** @param {Tree} tree */
export function drawTree(tree) {
  let room = MAX_NODES;

  /** @type {(node: Tree, depth: number) => { item: HTMLElement, leaves: number }} */
  const draw = ({ style, content, children }, depth) => {
    room--;
    const branches = [];
    for (const child of children?.() ?? []) {
      const fits = room > 0 && depth < MAX_DEPTH;
      branches.push(draw(fits ? child : { style: "remark", content: ["more, not drawn"] }, depth + 1));
      if (!fits) break;
    }
    const leaves = branches.reduce((sum, branch) => sum + branch.leaves, 0) || 1;
    const list =
      branches.length > 0 &&
      element(
        "ul",
        "",
        branches.map(({ item }) => item),
      );
    return { item: element("li", "", element("div", `node ${style}`, content), list), leaves };
  };

  const { item, leaves } = draw(tree, 0);
  return element("div", "canvas", element("ul", leaves > MAX_SPREAD_LEAVES ? "tree" : "tree small", item));
}

// The coloured and marked copy of the text that shows through the textarea.

import { element } from "./dom.js";
import { sharedEnds } from "./source.js";

/** @import { Source, Span } from "./source.js" */

/**
 * A span with a class of the style sheet. One with a label also flags its line.
 * @typedef {Span & { style: string, label?: string }} Mark
 * @typedef {{ pieces: [text: string, classes: string][], flag?: { style: string, label?: string } }} Line
 */

export class Backdrop {
  #root;
  /** @type {string[]} What each line shows, so that a keystroke rebuilds only those that change. */
  #shown = [];

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
  }

  /**
   * @param {Source} source
   * @param {Mark[]} marks The first label on a line is the one shown.
   */
  paint(source, marks) {
    const lines = layOut(source, marks);
    const keys = lines.map((line) => JSON.stringify(line));
    const { head, tail } = sharedEnds(this.#shown, keys);
    const [old, fresh] = [Array.from(this.#root.children), new DocumentFragment()];
    for (const line of lines.slice(head, lines.length - tail)) fresh.append(draw(line));
    this.#root.insertBefore(fresh, old[old.length - tail] ?? null);
    for (const line of old.slice(head, old.length - tail)) line.remove();
    this.#shown = keys;
  }

  /** @param {number} index */
  reveal(index) {
    this.#root.children[index]?.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {Source} source
 * @param {Mark[]} marks
 * @returns {Line[]}
 */
function layOut(source, marks) {
  const lines = source.text.split("\n").map((text) => ({ text, marks: /** @type {Mark[]} */ ([]) }));
  const colours = source.tokens.filter(({ kind }) => kind !== "name" && kind !== "symbol");
  for (const mark of [...marks, ...colours.map(({ kind, start, end }) => ({ start, end, style: kind }))]) {
    const first = source.lineAt(mark.start).index;
    for (let index = first; index === first || source.lineStarts[index] < mark.end; index++) {
      const [offset, line] = [source.lineStarts[index], lines[index]];
      const [start, end] = [Math.max(mark.start - offset, 0), Math.min(mark.end - offset, line.text.length)];
      line.marks.push(index === first ? { ...mark, start, end } : { style: mark.style, start, end });
    }
  }
  return lines.map(({ text, marks }) => {
    const flag = marks.find(({ label }) => label);
    return { pieces: cut(text, marks), flag: flag && { style: flag.style, label: flag.label } };
  });
}

/**
 * Cuts a line wherever a mark starts or ends.
 * @param {string} text
 * @param {Mark[]} marks
 * @returns {Line["pieces"]}
 */
function cut(text, marks) {
  const cuts = [...new Set([0, text.length, ...marks.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  const positions = new Map(cuts.map((offset, position) => [offset, position]));
  const classes = cuts.map(() => /** @type {Set<string>} */ (new Set()));
  for (const { start, end, style } of marks) {
    for (let position = positions.get(start) ?? 0; cuts[position] < end; position++) classes[position].add(style);
  }
  return cuts.slice(1).map((end, position) => [text.slice(cuts[position], end), [...classes[position]].join(" ")]);
}

/** @param {Line} line */
function draw({ pieces, flag }) {
  const content = pieces.map(([text, classes]) => (classes ? element("span", classes, text) : text));
  const label = flag && element("span", "label", flag.label);
  return element("div", flag ? `line flagged ${flag.style}` : "line", content, label);
}

// Works out the edit that adds arms to the end of a match, laid out as its other arms are.

/** @import { Source, Span } from "./source.js" */
/** @import { Token } from "./tokens.js" */

/** @typedef {Span & { text: string }} Edit The text takes the span's place. */

/**
 * @param {Source} source
 * @param {Span} match
 * @param {Span | undefined} lastArm
 * @param {string[]} patterns
 * @returns {Edit}
 */
export function addNotationArms(source, match, lastArm, patterns) {
  const [last, brace] = source.codeIn(match).slice(-2);
  const comma = ["{", ",", ";"].includes(last.text) ? "" : ",";
  const beforeBrace = leadingText(source, brace.start);
  if (beforeBrace.trim()) {
    const kept = source.text.slice(last.end, brace.start).trimEnd();
    return { start: last.end, end: brace.start, text: `${comma}${kept} ${patterns.join(", ")} ` };
  }
  const beforeArm = lastArm && leadingText(source, lastArm.start);
  const indent = beforeArm && !beforeArm.trim() ? beforeArm : `${beforeBrace}  `;
  const end = brace.start - beforeBrace.length;
  const lines = patterns.map((pattern) => `${indent}${pattern},\n`);
  return { start: last.end, end, text: comma + source.text.slice(last.end, end) + lines.join("") };
}

/**
 * @param {Source} source
 * @param {Span} match
 * @param {Span | undefined} lastArm
 * @param {string[]} patterns
 * @returns {Edit}
 */
export function addOcamlArms(source, match, lastArm, patterns) {
  const inner = openMatch(source.codeIn({ start: lastArm?.end ?? match.end, end: match.end }));
  const closed = inner ? `(${source.text.slice(inner.start, match.end)})` : "";
  const indent = lastArm && /^(\s*)(?:\|\s*| {2})$/.exec(leadingText(source, lastArm.start))?.[1];
  const end = indent === undefined ? match.end : afterComments(source, match.end);
  const separator = indent === undefined ? " " : `\n${indent}`;
  const arms = patterns.map((pattern) => `${separator}| ${pattern} -> assert false`);
  return { start: inner?.start ?? match.end, end, text: closed + source.text.slice(match.end, end) + arms.join("") };
}

/** What ends each of OCaml's brackets, and with it any match inside. */
const CLOSERS = new Map(
  Object.entries({
    "(": ")",
    "[": "]",
    "{": "}",
    begin: "end",
    struct: "end",
    sig: "end",
    object: "end",
    for: "done",
    while: "done",
    let: "in",
    if: "then",
  }),
);

/**
 * The start of the outermost match that is still open after these tokens. It would take the new arms for its own.
 * @param {Token[]} tokens
 */
function openMatch(tokens) {
  /** @type {Token[]} */
  const open = [];
  /** @type {(token: Token) => boolean} */
  const hasArms = (token) => ["match", "function", "try"].includes(token.text);
  for (const token of tokens) {
    const opener = open.findLastIndex((it) => CLOSERS.get(it.text) === token.text);
    if (opener >= 0) open.length = opener;
    else if (CLOSERS.has(token.text) || hasArms(token)) open.push(token);
  }
  return open.find(hasArms);
}

/**
 * What stands before an offset on its line.
 * @param {Source} source
 * @param {number} offset
 */
function leadingText(source, offset) {
  return source.text.slice(source.lineAt(offset).start, offset);
}

/**
 * The end of the comments that follow an offset on its line. They belong to the arm before them.
 * @param {Source} source
 * @param {number} offset
 */
function afterComments(source, offset) {
  const limit = Math.min(source.lineAt(offset).end, source.codeAfter(offset)?.start ?? Infinity);
  return source.tokens.findLast((token) => offset <= token.start && token.start < limit)?.end ?? offset;
}

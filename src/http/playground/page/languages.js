// What differs between the two kinds of text that the page sends.

import { addNotationArms, addOcamlArms } from "./add-arms.js";
import { notationTokens, ocamlTokens } from "./tokens.js";

/** @import { Edit } from "./add-arms.js" */
/** @import { Source, Span } from "./source.js" */
/** @import { Token } from "./tokens.js" */

/**
 * @typedef {object} Language
 * @property {string} name As a link and the page's menu have it.
 * @property {string} extension
 * @property {string} mediaType
 * @property {(text: string) => Token[]} tokens
 * @property {(source: Source) => boolean} hasGoals
 * @property {(source: Source, arm: Span) => boolean} isGuarded
 * @property {(source: Source, match: Span) => boolean} takesArms
 * @property {(source: Source, match: Span, lastArm: Span | undefined, patterns: string[]) => Edit} addArms
 */

/** @type {Language[]} */
export const LANGUAGES = [
  {
    name: "ocaml",
    extension: ".ml",
    mediaType: "text/plain",
    tokens: ocamlTokens,
    hasGoals: () => false,
    isGuarded: (source, arm) => source.codeAfter(arm.end)?.text === "when",
    // The pattern of a `let` or of a parameter is reported as a match too.
    takesArms: (source, match) => ["match", "function"].includes(source.codeAfter(match.start)?.text ?? ""),
    addArms: addOcamlArms,
  },
  {
    name: "notation",
    extension: ".inhabit",
    mediaType: "text/x-inhabit",
    tokens: notationTokens,
    hasGoals: startsAGoal,
    isGuarded: (source, arm) =>
      source.codeIn(arm).some((it, at, all) => it.text === "if" && all[at + 1]?.text === "guard"),
    takesArms: () => true,
    addArms: addNotationArms,
  },
];

/**
 * Whether the word `goal` stands where a statement starts.
 * @param {Source} source
 */
function startsAGoal(source) {
  let [depth, previous] = [0, ";"];
  for (const { text } of source.codeIn({ start: 0, end: source.text.length })) {
    if (text === "goal" && depth === 0 && [";", "}"].includes(previous)) return true;
    depth += Number(text === "{") - Number(text === "}");
    previous = text;
  }
  return false;
}

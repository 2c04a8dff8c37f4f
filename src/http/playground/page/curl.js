// The request as a command for a POSIX shell. Whatever the text is, it reaches curl as data.

import { routeFor } from "./service.js";

/** @import { Source } from "./source.js" */

/** What a terminal would act on or hide when it is pasted: tabs, escapes, marks of direction and the like. */
const UNPRINTABLE = /[^\P{C}\n]/u;

/** @param {Source} source */
export function curlCommand(source) {
  const { text, language } = source;
  const address = quoted(new URL(routeFor(source), location.origin + location.pathname).href);
  const curl = `curl -sS ${address} \\\n  -H ${quoted(`Content-Type: ${language.mediaType}`)} --data-binary @-`;
  if (UNPRINTABLE.test(text)) return `printf %b '${text.replace(/[\p{C}\\']/gu, escaped)}' |\n${curl}`;
  let delimiter = "EOF";
  for (let number = 1; text.includes(delimiter); number++) delimiter = `EOF${number}`;
  return `${curl} <<'${delimiter}'\n${text.replace(/\n$/, "")}\n${delimiter}`;
}

/** @param {string} word */
function quoted(word) {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * As `printf %b` reads it.
 * @param {string} character
 */
function escaped(character) {
  if (character === "\n") return "\\n";
  return Array.from(new TextEncoder().encode(character), (byte) => `\\0${byte.toString(8).padStart(3, "0")}`).join("");
}

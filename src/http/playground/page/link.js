// A link names an example, or carries a text and its language. It does so in its fragment, which no server sees.

import { LANGUAGES } from "./languages.js";

/** @import { Example } from "./examples.js" */
/** @import { Language } from "./languages.js" */

/** @typedef {{ text: string, language: Language }} Draft */

/** A short link can unpack to a text that would hang the page. */
const MAX_BYTES = 1 << 20;

/** @param {Example} example */
export function exampleFragment({ file }) {
  return `#${new URLSearchParams({ example: file })}`;
}

/**
 * The text is deflated, with a checksum that tells when a link was cut or changed.
 * @param {Draft} draft
 */
export async function draftFragment({ text, language }) {
  const packed = new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte));
  const base64url = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ language: language.name, text: base64url })}`;
}

/**
 * @param {string} fragment
 * @param {Example[]} examples
 * @returns {Promise<Draft | { fault: string }>}
 */
export async function readFragment(fragment, examples) {
  const fields = new URLSearchParams(fragment.slice(1));
  if (fields.has("example")) {
    return examples.find(({ file }) => file === fields.get("example")) ?? { fault: "names no example of this service" };
  }
  const language = LANGUAGES.find(({ name }) => name === fields.get("language"));
  if (!language) return { fault: "is damaged: it names no language that this page knows" };
  try {
    const text = await unpack(fields.get("text") ?? "");
    return text === undefined ? { fault: "holds more than 1 MiB of text" } : { text, language };
  } catch {
    return { fault: "is damaged: its text was cut short or changed" };
  }
}

/**
 * Nothing if the text is too long.
 * @param {string} base64url
 */
async function unpack(base64url) {
  const bytes = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for (let [text, size] = ["", 0]; size <= MAX_BYTES;) {
    const { done, value } = await reader.read();
    text += decoder.decode(value, { stream: !done });
    if (done) return text;
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

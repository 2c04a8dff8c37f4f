// The examples and their menu. An example's first line is a comment of the form "Group: title".

import { element } from "./dom.js";
import { LANGUAGES } from "./languages.js";

/** @import { Draft } from "./link.js" */

/** @typedef {Draft & { file: string, group: string, title: string }} Example */

/** @returns {Promise<Example[]>} */
export async function loadExamples() {
  const response = await fetch("playground/examples.json");
  /** @type {{ file: string, text: string }[]} */
  const files = await response.json();
  return files.map(({ file, text }) => {
    const [, group = "", title = file] = /^\S+ (.+?): (.+?)(?: \*\))?$/m.exec(text) ?? [];
    const language = LANGUAGES.find(({ extension }) => file.endsWith(extension)) ?? LANGUAGES[0];
    return { file, text, language, group, title };
  });
}

/**
 * The entry without a value is shown once the text is no example.
 * @param {Example[]} examples
 */
export function menuEntries(examples) {
  const own = Object.assign(new Option("Your own text", ""), { disabled: true, hidden: true });
  const groups = [...new Set(examples.map(({ group }) => group))].map((label) => {
    const members = examples.filter(({ group }) => group === label);
    const options = members.map(({ file, title }) => new Option(`${label}: ${title}`, file));
    return Object.assign(element("optgroup", "", options), { label });
  });
  return [own, ...groups];
}

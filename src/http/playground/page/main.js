// Ties the page's controls to the editor, the checks and the address bar.

import { Checking } from "./checking.js";
import { curlCommand } from "./curl.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { loadExamples, menuEntries } from "./examples.js";
import { LANGUAGES } from "./languages.js";
import { draftFragment, exampleFragment, readFragment } from "./link.js";

/** @import { Draft } from "./link.js" */

/** How long typing must pause before the text is sent, in milliseconds. */
const PAUSE = 150;

const exampleMenu = byId("example", HTMLSelectElement);
const languageMenu = byId("language", HTMLSelectElement);
const notice = byId("notice", HTMLElement);
const curl = byId("curl", HTMLElement);
const linkCopied = byId("link-copied", HTMLElement);
const curlCopied = byId("curl-copied", HTMLElement);

const examples = await loadExamples().catch(() => []);
const editor = new Editor(byId("text", HTMLTextAreaElement), byId("backdrop", HTMLElement), edited);
const checking = new Checking(editor);
let pause = 0;

function currentExample() {
  return examples.find(({ text, language }) => text === editor.source.text && language === editor.source.language);
}

function updateControls() {
  exampleMenu.value = currentExample()?.file ?? "";
  languageMenu.value = editor.source.language.name;
  curl.textContent = curlCommand(editor.source);
  for (const message of [notice, linkCopied, curlCopied]) message.textContent = "";
}

/** The address always holds the text, so that neither a reload nor another example loses it. */
async function updateAddress() {
  const [{ source }, example] = [editor, currentExample()];
  const fragment = example ? exampleFragment(example) : await draftFragment(source);
  if (source === editor.source) history.replaceState(null, "", fragment);
}

function edited() {
  updateControls();
  checking.outdate();
  clearTimeout(pause);
  pause = setTimeout(() => Promise.all([checking.check(), updateAddress()]), PAUSE);
}

/** @param {Draft} draft */
function show(draft) {
  clearTimeout(pause);
  editor.load(draft);
  updateControls();
  checking.check();
  for (const pane of document.querySelectorAll(".input, .output")) pane.scrollTop = 0;
}

async function followAddress() {
  const [fragment, first] = [location.hash, examples.at(0) ?? { text: "", language: LANGUAGES[0] }];
  const found = fragment ? await readFragment(fragment, examples) : first;
  if (fragment !== location.hash) return;
  show("fault" in found ? first : found);
  if ("fault" in found) notice.textContent = `This link ${found.fault}. The first example is shown instead.`;
  if (examples.length === 0) notice.textContent = "The examples could not be loaded. Reload the page to try again.";
}

/**
 * Browsers keep the clipboard from a page that came over plain HTTP from another machine.
 * @param {string} text
 * @param {HTMLElement} report
 * @param {string} otherwise
 */
async function copy(text, report, otherwise) {
  try {
    await navigator.clipboard.writeText(text);
    report.textContent = "Copied";
  } catch {
    report.textContent = otherwise;
  }
}

exampleMenu.addEventListener("change", async () => {
  const example = examples.find(({ file }) => file === exampleMenu.value);
  if (!example) return;
  await updateAddress();
  history.pushState(null, "", exampleFragment(example));
  show(example);
});
languageMenu.addEventListener("change", () => {
  editor.load({
    text: editor.source.text,
    language: LANGUAGES.find(({ name }) => name === languageMenu.value) ?? LANGUAGES[0],
  });
  edited();
});
byId("copy-link", HTMLElement).addEventListener("click", async () => {
  await updateAddress();
  await copy(location.href, linkCopied, "Copy it from the address bar");
});
byId("copy-curl", HTMLElement).addEventListener("click", () => {
  getSelection()?.selectAllChildren(curl);
  copy(curlCommand(editor.source), curlCopied, "It is selected: copy it with the keyboard");
});
addEventListener("hashchange", followAddress);

exampleMenu.append(...menuEntries(examples));
await followAddress();

// Checks what the editor holds, and shows the answer. Only the latest request is ever shown.

import { drawCards } from "./cards.js";
import { clauseFinder } from "./clauses.js";
import { button, byId } from "./dom.js";
import { subjectsOf } from "./findings.js";
import { ask, askForClauses } from "./service.js";
import { follow } from "./source.js";
import { marksOf, statusOf } from "./summary.js";

/** @import { Context } from "./cards.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Tone } from "./findings.js" */
/** @import { Source } from "./source.js" */

export class Checking {
  #editor;
  #status = byId("status", HTMLElement);
  #cards = byId("cards", HTMLElement);
  #request = new AbortController();
  /** @type {Context["folds"]} */
  #folds = new Map();

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  /** Says that the text has changed. Aborting also stops the service's work on the older text. */
  outdate() {
    this.#request.abort();
    this.#cards.ariaBusy = "true";
    // Their edits are for the older text.
    for (const add of this.#cards.querySelectorAll("button.primary")) add.setAttribute("disabled", "");
  }

  async check() {
    this.outdate();
    this.#request = new AbortController();
    const [{ source }, { signal }] = [this.#editor, this.#request];
    const answer = await ask(source, signal);
    if (signal.aborted) return;
    if ("failure" in answer) {
      this.#editor.mark([]);
      return this.#show(["error", answer.failure], [button("retry", () => this.check(), "Try again")]);
    }
    const subjects = subjectsOf(answer, source);
    const program = subjects.some(({ witnesses }) => witnesses.length) ? await askForClauses(source, signal) : "";
    if (signal.aborted) return;
    this.#editor.mark(marksOf(subjects, source));
    this.#show(statusOf(subjects), drawCards(subjects, this.#context(source, program)));
  }

  /**
   * @param {Source} source
   * @param {string} program
   * @returns {Context}
   */
  #context(source, program) {
    const editor = this.#editor;
    return {
      source,
      findClause: clauseFinder(program),
      folds: this.#folds,
      jump: (span) => editor.select(follow(source.text, editor.source.text)(span) ?? span),
      apply: (edit) => editor.apply(edit),
    };
  }

  /**
   * @param {[Tone, string]} status
   * @param {HTMLElement[]} cards
   */
  #show([tone, text], cards) {
    this.#status.className = tone;
    // A screen reader would repeat the same words after each keystroke.
    if (this.#status.textContent !== text) this.#status.textContent = text;
    this.#cards.replaceChildren(...cards);
    this.#cards.ariaBusy = "false";
  }
}

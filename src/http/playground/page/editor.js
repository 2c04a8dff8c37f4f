// A plain textarea, so that undo, input methods and the Tab key work as they do anywhere.

import { Backdrop } from "./backdrop.js";
import { LANGUAGES } from "./languages.js";
import { Source, follow } from "./source.js";

/** @import { Edit } from "./add-arms.js" */
/** @import { Mark } from "./backdrop.js" */
/** @import { Draft } from "./link.js" */
/** @import { Span } from "./source.js" */

export class Editor {
  #area;
  #backdrop;
  /** @type {Mark[]} */
  #marks = [];
  /** What it holds now. Each change makes a new one. */
  source = new Source("", LANGUAGES[0]);

  /**
   * @param {HTMLTextAreaElement} area
   * @param {HTMLElement} backdrop
   * @param {() => void} onEdit
   */
  constructor(area, backdrop, onEdit) {
    this.#area = area;
    this.#backdrop = new Backdrop(backdrop);
    area.addEventListener("input", () => {
      // Until the next answer, marks move with their text.
      const moved = follow(this.source.text, area.value);
      this.source = new Source(area.value, this.source.language);
      this.mark(this.#marks.flatMap((mark) => [moved(mark) ?? []].flat().map((span) => ({ ...mark, ...span }))));
      onEdit();
    });
  }

  /** @param {Draft} draft */
  load({ text, language }) {
    // Setting the value forgets what could be undone, and turns CRLF into LF.
    if (this.#area.value !== text) this.#area.value = text;
    this.source = new Source(this.#area.value, language);
    this.mark([]);
  }

  /** @param {Mark[]} marks */
  mark(marks) {
    this.#marks = marks;
    this.#backdrop.paint(this.source, marks);
    // The browser scrolls to a new last line before the backdrop has made room for it.
    this.#area.scrollTop = 0;
  }

  /** @param {Span} span */
  select({ start, end }) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, end);
    this.#backdrop.reveal(this.source.lineAt(start).index);
  }

  /** @param {Edit} edit */
  apply(edit) {
    this.select(edit);
    // This command is deprecated, but nothing else lets the user undo the edit.
    if (!document.execCommand("insertText", false, edit.text)) {
      this.#area.setRangeText(edit.text, edit.start, edit.end, "end");
      this.#area.dispatchEvent(new Event("input"));
    }
  }
}

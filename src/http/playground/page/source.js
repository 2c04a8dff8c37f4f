// One version of the text, with the ways to find a place in it.

/** @import { Language } from "./languages.js" */
/** @import { Location } from "./wire.js" */

/** @typedef {{ start: number, end: number }} Span Offsets in UTF-16 units, as a textarea counts. */

export class Source {
  /**
   * @param {string} text
   * @param {Language} language
   */
  constructor(text, language) {
    this.text = text;
    this.language = language;
    this.tokens = language.tokens(text);
    this.lineStarts = [0, ...Array.from(text.matchAll(/\n/g), (found) => found.index + 1)];
  }

  /**
   * Nothing for a location that is not in this text, as when the request gave spans of its own.
   * @param {Location | null | undefined} location
   * @returns {Span | undefined}
   */
  span(location) {
    const { line, column, end_line, end_column } = location ?? {};
    if (!line || !column) return undefined;
    return { start: this.#offset(line, column), end: this.#offset(end_line ?? line, end_column ?? column) };
  }

  /**
   * The service counts code points from 1, and leaves out a byte order mark.
   * @param {number} line
   * @param {number} column
   */
  #offset(line, column) {
    let at = line === 1 ? Number(this.text.startsWith("\uFEFF")) : (this.lineStarts[line - 1] ?? this.text.length);
    for (let left = column - 1; left > 0 && at < this.text.length; left--) {
      at += (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
    }
    return at;
  }

  /**
   * The line that holds an offset, without its newline. Its index counts from 0.
   * @param {number} offset
   */
  lineAt(offset) {
    const index = countLeading(this.lineStarts, (start) => start <= offset) - 1;
    return { index, start: this.lineStarts[index], end: (this.lineStarts[index + 1] ?? this.text.length + 1) - 1 };
  }

  /**
   * The tokens that start in a span, without comments.
   * @param {Span} span
   */
  codeIn({ start, end }) {
    const [first, last] = [start, end].map((offset) => countLeading(this.tokens, (token) => token.start < offset));
    return this.tokens.slice(first, last).filter((token) => token.kind !== "comment");
  }

  /**
   * The first token from an offset on that is no comment.
   * @param {number} offset
   */
  codeAfter(offset) {
    let index = countLeading(this.tokens, (token) => token.start < offset);
    while (this.tokens[index]?.kind === "comment") index++;
    return this.tokens.at(index);
  }
}

/**
 * A binary search. The items that pass must all come first.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => boolean} passes
 */
function countLeading(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * How many items two sequences share at their starts, and then at their ends.
 * @template Item
 * @param {ArrayLike<Item>} before
 * @param {ArrayLike<Item>} after
 */
export function sharedEnds(before, after) {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { head, tail };
}

/**
 * Says where a span of one text is in an edited one, or nothing if the edit went into it.
 * @param {string} before
 * @param {string} after
 * @returns {(span: Span) => Span | undefined}
 */
export function follow(before, after) {
  const [{ head, tail }, shift] = [sharedEnds(before, after), after.length - before.length];
  return ({ start, end }) => {
    if (end <= head) return { start, end };
    return start >= before.length - tail ? { start: start + shift, end: end + shift } : undefined;
  };
}

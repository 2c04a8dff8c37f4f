// Splits text into tokens, for colours and for finding the place of an edit. Only the service parses it.

/**
 * @typedef {"comment" | "literal" | "variable" | "keyword" | "upper" | "name" | "symbol"} TokenKind
 * @typedef {{ kind: TokenKind, text: string, start: number, end: number }} Token
 * @typedef {(text: string, start: number) => number | undefined} Scanner Where a token that starts here ends.
 */

/**
 * @param {RegExp} pattern It must be sticky.
 * @returns {Scanner}
 */
function matching(pattern) {
  return (text, start) => {
    pattern.lastIndex = start;
    return pattern.test(text) ? pattern.lastIndex : undefined;
  };
}

const space = matching(/\s+/y);
const number = matching(/\d\w*(?:\.\d\w*)?/y);
const typeVariable = matching(/'[\p{L}_][\p{L}\p{N}_$]*/uy);
const symbol = matching(/->|=>|[^]/uy);
const ocamlText = matching(/"(?:[^"\\]|\\[^])*"?|\{([a-z_]*)\|[^]*?(?:\|\1\}|$)|'(?:[^'\\]|\\.[^'\n]{0,3})'/uy);
const ocamlName = matching(/`?[\p{L}_][\p{L}\p{N}_']*/uy);

/** @type {Scanner} OCaml's comments nest, and a string inside one does not end it. */
function ocamlComment(text, start) {
  if (!text.startsWith("(*", start)) return undefined;
  let [at, depth] = [start + 2, 1];
  while (depth > 0 && at < text.length) {
    const change = Number(text.startsWith("(*", at)) - Number(text.startsWith("*)", at));
    depth += change;
    at = change ? at + 2 : (ocamlText(text, at) ?? ocamlName(text, at) ?? at + 1);
  }
  return at;
}

/**
 * @param {[TokenKind, Scanner][]} rules The first that fits wins.
 * @param {string} keywords
 * @returns {(text: string) => Token[]}
 */
function lexer(rules, keywords) {
  const reserved = new Set(keywords.split(/\s+/));
  /** @type {(word: string) => TokenKind} */
  const kindOfName = (word) => (reserved.has(word) ? "keyword" : /^[\p{Lu}`]/u.test(word) ? "upper" : "name");
  return (text) => {
    const tokens = [];
    for (let start = space(text, 0) ?? 0; start < text.length; start = space(text, start) ?? start) {
      for (const [kind, scan] of rules) {
        const end = scan(text, start);
        if (end === undefined) continue;
        const word = text.slice(start, end);
        tokens.push({ kind: kind === "name" ? kindOfName(word) : kind, text: word, start, end });
        start = end;
        break;
      }
    }
    return tokens;
  };
}

export const ocamlTokens = lexer(
  [
    ["comment", ocamlComment],
    ["literal", ocamlText],
    ["literal", number],
    ["variable", typeVariable],
    ["name", ocamlName],
    ["symbol", symbol],
  ],
  `and as assert begin class constraint do done downto else end exception external for fun function functor if in
   include inherit lazy let match method module mutable new nonrec object of open private rec sig struct then to try
   type val virtual when while with`,
);

export const notationTokens = lexer(
  [
    ["comment", matching(/\/\/.*|\/\*[^]*?(?:\*\/|$)/y)],
    ["literal", matching(/"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\u\{\w*\}|\\.)'/uy)],
    ["literal", number],
    ["variable", typeVariable],
    ["name", matching(/`(?:[^`\\\n]|\\.)*`?|[\p{L}_$](?:\.?[\p{L}\p{M}\p{N}_$])*/uy)],
    ["symbol", symbol],
  ],
  `abstract chars class complete enum exclusive extends family final forall force given goal guard if in indirect
   injective integer is lazy match may_alias never newtype not opaque open out permits strict struct type unknown
   unreachable var view where`,
);

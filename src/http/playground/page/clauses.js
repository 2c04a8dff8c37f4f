// Finds a constructor's Horn clause in the program that `POST clauses` gives.

const ATOM = /'(?:[^'\\]|\\x\w+\\|\\.)*'|\w+/.source;
const PARTS = new RegExp(`${ATOM}|[(),]`, "g");

/** @typedef {(type: string, constructor: string) => string | undefined} ClauseFinder */

/**
 * @param {string} program
 * @returns {ClauseFinder} It gives nothing unless just one clause builds that value.
 */
export function clauseFinder(program) {
  /** @type {Map<string, string | undefined>} */
  const clauses = new Map();
  for (const [clause] of program.matchAll(/^inhabited\(.*(?:\n .*)*/gm)) {
    const key = JSON.stringify(functors(clause));
    clauses.set(key, clauses.has(key) ? undefined : clause);
  }
  return (type, constructor) => clauses.get(JSON.stringify([type, constructor]));
}

/**
 * The outermost names of the type and of the value in `inhabited(Type, Value)`.
 * @param {string} clause
 */
function functors(clause) {
  const names = [];
  let depth = 0;
  for (const [part] of clause.matchAll(PARTS)) {
    if (part === "(") depth++;
    else if (part === ")" && --depth === 0) break;
    else if (depth === 1 && part !== "," && part !== ")") names.push(unquoted(part));
  }
  return names;
}

/**
 * Undoes `atom` in `src/horn/readable.rs`.
 * @param {string} atom
 */
function unquoted(atom) {
  if (!atom.startsWith("'")) return atom;
  const inner = atom.slice(1, -1).replace(/^\$/, "");
  return inner.replace(/\\x(\w+)\\|\\(.)/g, (_, hex, plain) => plain ?? String.fromCodePoint(parseInt(hex, 16)));
}

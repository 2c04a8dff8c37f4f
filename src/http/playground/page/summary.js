// An answer at a glance: the line of status, and the marks in the editor.

import { armColour } from "./division.js";

/** @import { Mark } from "./backdrop.js" */
/** @import { Subject, Tone } from "./findings.js" */
/** @import { Source } from "./source.js" */

/** @type {Tone[]} The gravest first. */
const TONES = ["error", "warning", "undecided", "note", "proved"];

/**
 * @param {Subject[]} subjects
 * @returns {[Tone, string]}
 */
export function statusOf(subjects) {
  const findings = gravestFirst(subjects.flatMap((subject) => subject.findings));
  if (subjects.length === 0) return ["note", "Nothing to check: the text has no match."];
  if (subjects[0].kind === "request")
    return ["error", `Not checked: ${counted(findings.length, "error")} in the text.`];
  const what = tally(subjects.map(({ kind }) => kind.replace("skipped ", ""))).map(([kind, count]) =>
    counted(count, kind),
  );
  const found = tally(findings.map(({ label }) => label)).map(([label, count]) =>
    / (arm|alternative)$/.test(label) ? counted(count, label) : `${count} ${label}`,
  );
  return [findings[0]?.tone ?? "proved", `${what.join(", ")}: ${found.join(", ") || "exhaustive, with no dead arm"}.`];
}

/**
 * @param {Subject[]} subjects
 * @param {Source} source
 * @returns {Mark[]}
 */
export function marksOf(subjects, source) {
  const findings = gravestFirst(subjects.flatMap((subject) => subject.findings));
  const flags = findings.flatMap(({ tone, label, span }) => (span ? { ...span, style: tone, label } : []));
  const proofs = subjects.flatMap(({ verdict: [tone, label], span }) =>
    span && tone === "proved" ? { ...span, style: tone, label } : [],
  );
  const shares = subjects.flatMap(({ match }) =>
    (match?.arms ?? []).flatMap(({ verdict, location }, index) => {
      const span = source.span(location);
      return span && verdict === "useful" ? { ...span, style: armColour(index) } : [];
    }),
  );
  return [...flags, ...proofs, ...shares];
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : noun.endsWith("ch") ? "es" : "s"}`;
}

/** @param {Subject["findings"]} findings */
function gravestFirst(findings) {
  return findings.toSorted((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone));
}

/** @param {string[]} words */
function tally(words) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts];
}

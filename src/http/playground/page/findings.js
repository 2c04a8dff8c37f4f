// Puts an answer into words and places: one subject for each match, handler or goal, each with its findings.

import { code } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Source, Span } from "./source.js" */
/** @import * as Wire from "./wire.js" */

/**
 * @typedef {"error" | "warning" | "undecided" | "note" | "proved"} Tone
 *
 * @typedef {object} Finding
 * @property {Tone} tone
 * @property {string} label A few words, for the margin of the editor.
 * @property {Child[]} detail
 * @property {Span} [span]
 *
 * @typedef {object} Subject
 * @property {"match" | "handler" | "goal" | "skipped match" | "request"} kind
 * @property {string} [id]
 * @property {Span} [span] Its first words.
 * @property {[Tone, string]} verdict
 * @property {Finding[]} findings
 * @property {Wire.Witness[]} witnesses
 * @property {Wire.Dismissal[]} dismissed
 * @property {Wire.MatchReport} [match]
 */

/**
 * @param {Wire.CheckResponse | Wire.GoalsResponse | { errors: Wire.ProblemItem[] }} answer
 * @param {Source} source
 * @returns {Subject[]}
 */
export function subjectsOf(answer, source) {
  if ("errors" in answer) return [subject("request", ["error", "refused"], errors(answer.errors, source))];
  if ("goals" in answer) return answer.goals.map((report) => goal(report, source));
  const skipped = (answer.skipped ?? []).map(({ location, reason }) => {
    const span = firstWords(source, location);
    return {
      ...subject("skipped match", ["undecided", "not checked"], [finding("undecided", "skipped", span, reason)]),
      span,
    };
  });
  const subjects = [
    ...answer.matches.map((report) => match(report, source)),
    ...(answer.handlers ?? []).map((report) => handler(report, source)),
    ...skipped,
  ];
  return subjects.sort((a, b) => (a.span?.start ?? source.text.length) - (b.span?.start ?? source.text.length));
}

/**
 * @param {Wire.MatchReport} report
 * @param {Source} source
 * @returns {Subject}
 */
function match(report, source) {
  const span = firstWords(source, report.location, report.arms[0]?.location);
  const faults = errors(report.errors, source);
  if (faults.length) return { ...subject("match", ["error", "not checked"], faults), id: report.id, span };
  const findings = [
    ...exhaustiveness(report, span),
    ...arms(report, source),
    ...(report.lints ?? []).map((it) =>
      finding("note", it.code.replaceAll("_", " "), source.span(it.location), it.message),
    ),
    ...assumptions(report, span),
  ];
  /** @type {Record<Wire.MatchReport["verdict"], [Tone, string]>} */
  const verdicts = {
    exhaustive: report.assumes?.length ? ["note", "exhaustive, if its assumptions hold"] : ["proved", "exhaustive"],
    non_exhaustive: ["error", "not exhaustive"],
    unknown: ["undecided", "unknown"],
  };
  const witnesses = [...report.missing, ...report.arms].flatMap(({ witness }) => witness ?? []);
  const dismissed = report.explanation?.dismissed ?? [];
  return {
    kind: "match",
    id: report.id,
    span,
    verdict: verdicts[report.verdict],
    findings,
    witnesses,
    dismissed,
    match: report,
  };
}

/**
 * @param {Wire.HandlerReport} report
 * @param {Source} source
 * @returns {Subject}
 */
function handler(report, source) {
  const span = firstWords(source, report.location, report.arms[0]?.location);
  const findings = [...arms(report, source), ...assumptions(report, span)];
  return { ...subject("handler", ["note", "need not be exhaustive"], findings), id: report.id, span };
}

/**
 * @param {Wire.GoalReport} report
 * @param {Source} source
 * @returns {Subject}
 */
function goal({ id, location, verdict, witness, limit, errors: faults, explanation }, source) {
  const span = firstWords(source, location);
  const findings = errors(faults, source);
  if (witness) findings.push(finding("proved", "inhabited", span, ...valueWords(witness, "has this type")));
  if (verdict === "empty") findings.push(finding("proved", "empty", span, "It is proved that no value has this type."));
  if (limit) findings.push(finding("undecided", "unknown", span, limit.message));
  const [witnesses, dismissed] = [witness ? [witness] : [], explanation?.dismissed ?? []];
  const tone = verdict === "unknown" ? "undecided" : "proved";
  return { kind: "goal", id, span, verdict: [tone, verdict], findings, witnesses, dismissed };
}

/**
 * @param {Wire.MatchReport} report
 * @param {Span | undefined} span
 */
function exhaustiveness(report, span) {
  if (report.verdict === "exhaustive") return [];
  const witnessed = report.missing.find(({ witness }) => witness);
  const guards = witnessed?.guarded_by ?? [];
  const fate = guards.length
    ? `matches no unguarded arm. The guard of ${armNumbers(guards)} may fail`
    : "matches no arm";
  const found = witnessed?.witness
    ? finding("error", "not exhaustive", span, ...valueWords(witnessed.witness, fate))
    : finding("undecided", "unknown", span, "Neither a proof nor a witness was found: ", report.limit?.message);
  return [unlessSilenced(found, report, "non_exhaustive")];
}

/**
 * @param {Wire.MatchReport | Wire.HandlerReport} report
 * @param {Source} source
 */
function arms(report, source) {
  return report.arms.flatMap((arm, index) => {
    const whole = armFinding(arm, index, source.span(arm.location));
    const unused = arm.unused_alternatives.map(({ location, text }) => {
      const found = finding("warning", "unused alternative", source.span(location), "No value takes ", code(text), ".");
      return unlessSilenced(found, report, "unused_alternatives");
    });
    if (whole?.tone !== "warning") return whole ? [whole, ...unused] : unused;
    return [unlessSilenced(whole, report, arm.verdict === "unreachable" ? "unreachable" : "redundant"), ...unused];
  });
}

/**
 * @param {Wire.ArmReport} arm
 * @param {number} index
 * @param {Span | undefined} span
 */
function armFinding({ verdict, covered_by, witness, limit }, index, span) {
  const name = `Arm ${index + 1}`;
  switch (verdict) {
    case "redundant": {
      const why = covered_by?.length ? `is covered by ${armNumbers(covered_by)}` : "can match no value";
      return finding("warning", `${verdict} arm`, span, `${name} ${why}.`);
    }
    case "unreachable":
      return finding("warning", `${verdict} arm`, span, `${name} is reached by no well-typed value.`);
    case "inaccessible":
      return finding(
        "warning",
        `${verdict} arm`,
        span,
        `${name} is never chosen, but deleting it would change what is forced.`,
      );
    case "not_refuted":
      return finding("error", "not refuted", span, ...(witness ? valueWords(witness, `reaches arm ${index + 1}`) : []));
    case "unknown":
      return finding("undecided", "undecided arm", span, `${name} may or may not be reached: `, limit?.message);
    default:
      return limit
        ? finding("undecided", "undecided arm", span, `${name} has an undecided alternative: `, limit.message)
        : undefined;
  }
}

/**
 * @param {Wire.MatchReport | Wire.HandlerReport} report
 * @param {Span | undefined} span
 */
function assumptions({ assumes }, span) {
  return (assumes ?? []).map((text) => finding("note", "assumed", span, text));
}

/**
 * @param {Wire.ProblemItem[] | undefined} items
 * @param {Source} source
 */
function errors(items, source) {
  return (items ?? []).map((it) =>
    finding("error", it.code.replaceAll("_", " "), source.span(it.location), it.message),
  );
}

/**
 * @param {Finding} found
 * @param {Wire.MatchReport | Wire.HandlerReport} report
 * @param {Wire.Finding} kind
 * @returns {Finding}
 */
function unlessSilenced(found, { silenced }, kind) {
  if (!silenced?.includes(kind)) return found;
  return { ...found, tone: "note", detail: [...found.detail, " ", code("[@warning]"), " switches this off."] };
}

/**
 * @param {Wire.Witness} witness
 * @param {string} fate
 */
function valueWords({ text, assumes }, fate) {
  return ["The value ", code(text), ` ${fate}.`, assumes.length > 0 && ` It exists if ${assumes.join(" and ")}.`];
}

/** @param {number[]} indexes */
function armNumbers(indexes) {
  const numbers = new Intl.ListFormat("en-GB").format(indexes.map((index) => String(index + 1)));
  return `${indexes.length === 1 ? "arm" : "arms"} ${numbers}`;
}

/**
 * The first line of a location, up to its first arm. To mark all of a match would hide the marks inside it.
 * @param {Source} source
 * @param {Wire.Location | null | undefined} location
 * @param {Wire.Location | null} [firstArm]
 */
function firstWords(source, location, firstArm) {
  const [whole, arm] = [source.span(location), source.span(firstArm)];
  if (!whole) return undefined;
  const limit = Math.min(source.lineAt(whole.start).end, arm && arm.start > whole.start ? arm.start : whole.end);
  return { start: whole.start, end: source.codeIn({ start: whole.start, end: limit }).at(-1)?.end ?? limit };
}

/**
 * @param {Subject["kind"]} kind
 * @param {Subject["verdict"]} verdict
 * @param {Finding[]} findings
 * @returns {Subject}
 */
function subject(kind, verdict, findings) {
  return { kind, verdict, findings, witnesses: [], dismissed: [] };
}

/**
 * @param {Tone} tone
 * @param {string} label
 * @param {Span | undefined} span
 * @param {Child[]} detail
 * @returns {Finding}
 */
function finding(tone, label, span, ...detail) {
  return { tone, label, span, detail };
}

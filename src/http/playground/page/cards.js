// One card for each subject: its verdict, its findings, the button that adds arms, and its drawings.

import { drawDivision } from "./division.js";
import { button, code, element } from "./dom.js";
import { drawRefutation } from "./refutation.js";
import { counted } from "./summary.js";
import { drawWitness, hasStructure } from "./witness.js";

/** @import { Edit } from "./add-arms.js" */
/** @import { ClauseFinder } from "./clauses.js" */
/** @import { Child } from "./dom.js" */
/** @import { Finding, Subject } from "./findings.js" */
/** @import { Source, Span } from "./source.js" */
/** @import { MatchReport } from "./wire.js" */

/**
 * @typedef {object} Context
 * @property {Source} source The text that was checked.
 * @property {ClauseFinder} findClause
 * @property {Map<string, boolean>} folds Which drawings the user has opened or closed. It outlives an answer.
 * @property {(span: Span) => void} jump
 * @property {(edit: Edit) => void} apply
 */

/** Later cards start with their drawings closed, which keeps a long file quick. */
const OPEN_CARDS = 8;

/**
 * @param {Subject[]} subjects
 * @param {Context} context
 */
export function drawCards(subjects, context) {
  return subjects.map((subject, index) => {
    const { kind, id, verdict, findings, match } = subject;
    const title = element("h2", "", element("span", "kind", kind), " ", id && code(id));
    return element(
      "article",
      "card",
      element("header", "", title, element("span", `verdict ${verdict[0]}`, verdict[1])),
      findings.length > 0 &&
        element(
          "ul",
          "findings",
          findings.map((finding) => findingItem(finding, context)),
        ),
      match && match.missing.length > 0 && completion(match, context),
      drawings(subject, index < OPEN_CARDS, context),
    );
  });
}

/**
 * @param {Finding} finding
 * @param {Context} context
 */
function findingItem({ tone, label, detail, span }, { source, jump }) {
  const place = span && element("span", "place", `line ${source.lineAt(span.start).index + 1}`);
  const content = [element("span", "", element("b", "", label), " ", detail), place];
  return element("li", tone, span ? button("finding", () => jump(span), content) : element("div", "finding", content));
}

/**
 * @param {MatchReport} match
 * @param {Context} context
 */
function completion({ location, arms, missing, missing_complete }, { source, apply }) {
  const [span, patterns] = [source.span(location), missing.map(({ text }) => text)];
  if (!span) return element("p", "completion", "This match has a span of its own, so the page cannot add its arms.");
  if (!source.language.takesArms(source, span)) {
    return element("p", "completion", "This pattern cannot take more arms. Write it as a match to add them.");
  }
  const add = () => apply(source.language.addArms(source, span, source.span(arms.at(-1)?.location), patterns));
  const isSure = missing.every(({ status }) => status === "inhabited");
  const label = `Add ${counted(patterns.length, isSure ? "missing arm" : "arm")}`;
  const notes = [
    !isSure && "Not every case is known to have a value.",
    !missing_complete && "More may be missing after that.",
  ];
  return element("p", "completion", button("primary", add, label), notes.filter(Boolean).join(" "));
}

/**
 * @param {Subject} subject
 * @param {boolean} isOpen
 * @param {Context} context
 */
function drawings({ kind, id, match, witnesses, dismissed }, isOpen, { source, findClause, folds, jump }) {
  /** @type {(name: string, index: number, title: Child[], draw: () => Child[]) => HTMLElement} */
  const figure = (name, index, title, draw) =>
    fold(folds, `${kind} ${id} ${name} ${index}`, isOpen && index === 0, title, draw);
  const explanation = match?.explanation;
  return [
    explanation &&
      figure("division", 0, ["How the arms divide the values"], () => drawDivision(match, explanation, source, jump)),
    ...witnesses
      .filter(hasStructure)
      .map((witness, index) =>
        figure("witness", index, ["How ", code(witness.text), " is built"], () => drawWitness(witness, findClause)),
      ),
    ...dismissed.map((dismissal, index) => {
      const fate = dismissal.arm == null ? " is impossible" : ` cannot reach arm ${dismissal.arm + 1}`;
      const title =
        kind === "goal" && dismissal.residual === "_"
          ? ["Why it has no value"]
          : ["Why ", code(dismissal.residual), fate];
      return figure("refutation", index, title, () => [drawRefutation(dismissal)]);
    }),
  ];
}

/**
 * A section that is drawn when it is first opened.
 * @param {Map<string, boolean>} folds
 * @param {string} key
 * @param {boolean} startsOpen
 * @param {Child[]} title
 * @param {() => Child[]} draw
 */
function fold(folds, key, startsOpen, title, draw) {
  const summary = element("summary", "", title);
  const details = element("details", "", summary);
  const fill = () => details.children.length === 1 && details.append(element("figure", "", draw()));
  details.open = folds.get(key) ?? startsOpen;
  if (details.open) fill();
  summary.addEventListener("click", () => folds.set(key, !details.open));
  details.addEventListener("toggle", fill);
  return details;
}

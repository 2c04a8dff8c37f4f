// Asks the service. Addresses are relative, so that the page also works under a proxy's prefix.

/** @import { Source } from "./source.js" */
/** @import { CheckResponse, GoalsResponse, Problem, ProblemItem } from "./wire.js" */

/**
 * `errors` are faults of the text. A `failure` says nothing of the text, and asking again may help.
 * @typedef {CheckResponse | GoalsResponse | { errors: ProblemItem[] } | { failure: string }} Answer
 */

/** @param {Source} source */
export function routeFor(source) {
  return `${source.language.hasGoals(source) ? "inhabited" : "check"}?explain=true`;
}

/**
 * @param {Source} source
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function ask(source, signal) {
  const reply = await post(routeFor(source), source, signal);
  if (!reply) return { failure: "The service cannot be reached. Is it still running?" };
  /** @type {CheckResponse | GoalsResponse | Problem | undefined} */
  const body = parseObject(reply.text);
  if (body && reply.status === 200 && ("matches" in body || "goals" in body)) return body;
  const problem = body && "errors" in body ? body : undefined;
  if (problem && [400, 413, 422].includes(reply.status)) return { errors: problem.errors };
  const what = reply.status === 503 ? "cannot take the request now" : "did not check the text";
  return { failure: `The service ${what} (status ${reply.status}): ${problem?.detail ?? "its answer cannot be read"}` };
}

/**
 * The declarations as a Prolog program. It only adorns a drawing, so a failure gives an empty one.
 * @param {Source} source
 * @param {AbortSignal} signal
 */
export async function askForClauses(source, signal) {
  const reply = await post("clauses", source, signal);
  return reply?.status === 200 ? reply.text : "";
}

/**
 * Nothing if the connection failed or the request was aborted.
 * @param {string} route
 * @param {Source} source
 * @param {AbortSignal} signal
 */
async function post(route, { text, language }, signal) {
  try {
    const headers = { "Content-Type": language.mediaType };
    const response = await fetch(route, { method: "POST", headers, body: text, signal });
    return { status: response.status, text: await response.text() };
  } catch {
    return undefined;
  }
}

/**
 * A proxy may answer with anything.
 * @param {string} text
 */
function parseObject(text) {
  try {
    const value = JSON.parse(text);
    return typeof value === "object" ? value : undefined;
  } catch {
    return undefined;
  }
}

// Builds elements. A string only ever becomes a text node, so users' text stays text.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {(Child | Child[])[]} children
 */
export function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

/** @param {string} text */
export function code(text) {
  return element("code", "", text);
}

/**
 * @param {string} classes
 * @param {() => void} action
 * @param {(Child | Child[])[]} children
 */
export function button(classes, action, ...children) {
  const made = element("button", classes, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/**
 * Sets custom properties. The page's policy allows this, though not a `style` attribute.
 * @template {HTMLElement} Target
 * @param {Target} target
 * @param {Record<string, string | number>} properties
 */
export function styled(target, properties) {
  for (const [name, value] of Object.entries(properties)) target.style.setProperty(`--${name}`, String(value));
  return target;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`the page has no ${kind.name} #${id}`);
  return found;
}

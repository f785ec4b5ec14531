// Small helpers for the document. Text only ever goes in as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${id}.`);
  return element;
}

/**
 * Makes `wanted` the children of `parent`. Those that stay are not moved, so they keep the focus.
 * @param {Element} parent
 * @param {Element[]} wanted
 */
export function arrange(parent, wanted) {
  const staying = new Set(wanted);
  [...parent.children].filter((child) => !staying.has(child)).forEach((child) => child.remove());
  let next = parent.firstElementChild;
  for (const child of wanted) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * Puts the focus on the first control that can be edited, or else on the first of any kind.
 * @param {Element | null | undefined} container
 */
export function focusIn(container) {
  const editable = container?.querySelector(":is(input, select, textarea):not([readonly], :disabled)");
  const control = editable ?? container?.querySelector("input, textarea, button:not([hidden])");
  if (control instanceof HTMLElement) control.focus();
}

/**
 * @param {HTMLElement} element
 * @param {string | undefined} severity
 */
export function mark(element, severity) {
  if (severity) element.dataset.severity = severity;
  else delete element.dataset.severity;
}

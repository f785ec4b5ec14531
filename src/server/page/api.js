// Talking to the server, which keeps nothing: each request carries the form and all that was done to it.

/**
 * @typedef {{ value: string, label: string }} Choice
 * @typedef {"text" | "lines" | "number" | "date" | "password" | "suggest"} Typed
 * @typedef {object} Field
 * @property {"field"} kind
 * @property {string} path
 * @property {string} label
 * @property {string | null} hint
 * @property {Typed | "check" | "radio" | "choice" | "button"} control
 * @property {string} value
 * @property {string} display
 * @property {Choice[]} choices A check box's first is on, and its second off.
 * @property {boolean} multiple
 * @property {boolean} required
 * @property {boolean} locked
 *
 * @typedef {{ kind: "section", path: string, label: string, children: Part[] }} Section
 * @typedef {{ kind: "rows", path: string, label: string, children: Section[], add: boolean, remove: boolean }} Rows
 * @typedef {Field | Section | Rows} Part
 * @typedef {{ path: string, kind: string, severity: "error" | "warning", message: string }} Problem
 * @typedef {{ parts: Part[], problems: Problem[], messages: string[] }} View
 * @typedef {{ action: "set" | "click" | "add" | "remove", path: string, value?: string }} Step
 * @typedef {string | File} Source The name of one of the server's forms, or the user's own file.
 */

/** The server's answer that a request cannot run. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

let token = "";

/** @param {string} value Kept until the page is left, and never stored. */
export function useToken(value) {
  token = value.trim();
}

/**
 * @param {string} url
 * @param {FormData} [body]
 * @returns {Promise<Response>}
 */
async function ask(url, body) {
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const response = await fetch(url, { method: body ? "POST" : "GET", headers, body });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Refusal(response.status, problem.detail ?? `The server answered ${response.status}.`);
  }
  return response;
}

/**
 * @param {Source} source
 * @param {Step[]} steps
 * @returns {FormData}
 */
function history(source, steps) {
  const body = new FormData();
  body.set(typeof source === "string" ? "name" : "form", source);
  body.set("steps", JSON.stringify(steps));
  return body;
}

/** @returns {Promise<string[]>} */
export async function formNames() {
  /** @type {{ forms: { name: string }[] }} */
  const { forms } = await (await ask("v1/forms")).json();
  return forms.map((form) => form.name);
}

/**
 * @param {Source} source
 * @param {Step[]} steps
 * @returns {Promise<View>}
 */
export async function view(source, steps) {
  return (await ask("page/view", history(source, steps))).json();
}

/**
 * @param {Source} source
 * @param {Step[]} steps
 * @returns {Promise<Blob>}
 */
export async function pdf(source, steps) {
  return (await ask("page/pdf", history(source, steps))).blob();
}

// Choosing a form, and keeping the page in step with what the user does to it.

import * as api from "./api.js";
import { byId, focusIn, make, mark } from "./dom.js";
import { Sheet } from "./sheet.js";

/** How long after a key press to wait for the next, in milliseconds. */
const TYPING_PAUSE = 150;

const picker = byId("forms", HTMLSelectElement);
const fileInput = byId("file", HTMLInputElement);
const failure = byId("failure", HTMLElement);
const workspace = byId("workspace", HTMLElement);
const signIn = byId("sign-in", HTMLFormElement);

/** One form, and all that the user has done to it. */
class Session {
  /** @type {api.Step[]} */
  #steps = [];
  /** The steps of the last view that the server gave. @type {api.Step[]} */
  #accepted = [];
  #sheet = new Sheet(byId("fields", HTMLElement), (step, isTyping) => this.#act(step, isTyping));
  #isAsking = false;
  #timer = 0;
  #source;

  /** @param {api.Source} source */
  constructor(source) {
    this.#source = source;
    this.name = typeof source === "string" ? source : source.name.replace(/\.[^.]*$/, "");
  }

  /**
   * @param {api.Step} step
   * @param {boolean} [isTyping]
   */
  #act(step, isTyping) {
    const last = this.#steps.at(-1);
    const replacesLast = isTyping && last?.action === "set" && last.path === step.path;
    this.#steps = [...this.#steps.slice(0, replacesLast ? -1 : undefined), step];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), isTyping ? TYPING_PAUSE : 0);
    workspace.ariaBusy = "true";
  }

  /** Asks until an answer is about the latest steps, with one request open at a time. */
  async refresh() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    const steps = this.#steps;
    const answer = await api.view(this.#source, steps).catch((/** @type {Error} */ error) => error);
    this.#isAsking = false;
    if (session !== this) return;
    if (steps !== this.#steps) {
      await this.refresh();
      return;
    }
    workspace.ariaBusy = "false";
    if (answer instanceof Error) {
      // A step that cannot run would fail every later request too. Typed values stay, since they are on show.
      const isHopeless = answer instanceof api.Refusal && [400, 422].includes(answer.status);
      if (isHopeless) this.#steps = steps.filter((step) => step.action === "set" || this.#accepted.includes(step));
      complain(answer);
      return;
    }
    this.#accepted = steps;
    showOnly(workspace);
    byId("title", HTMLElement).textContent = this.name;
    document.title = `${this.name} – xfacalc`;
    this.#sheet.show(answer);
    showResult(answer, this.#sheet);
  }

  async download() {
    const href = URL.createObjectURL(await api.pdf(this.#source, this.#steps));
    make("a", { href, download: `${this.name}.pdf` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

/** @type {Session | undefined} */
let session;

/** @param {api.Source | undefined} source */
async function begin(source) {
  session = source ? new Session(source) : undefined;
  picker.value = typeof source === "string" ? source : "";
  showOnly(byId("welcome", HTMLElement));
  await session?.refresh();
}

/** @param {HTMLElement} wanted */
function showOnly(wanted) {
  for (const part of [failure, signIn, byId("welcome", HTMLElement), workspace]) part.hidden = part !== wanted;
}

/**
 * @param {api.View} view
 * @param {Sheet} sheet
 */
function showResult({ problems, messages }, sheet) {
  const errors = problems.filter((problem) => problem.severity === "error").length;
  const counts = [counted(errors, "error"), counted(problems.length - errors, "warning")].filter(Boolean);
  const verdict = byId("verdict", HTMLElement);
  const text = (errors ? "Not valid" : "Valid") + (counts.length ? `: ${counts.join(", ")}` : "");
  if (verdict.textContent !== text) verdict.textContent = text;
  mark(verdict, errors ? "error" : undefined);

  const items = problems.map(({ path, severity, message }) => {
    const field = sheet.fields.get(path);
    const link = field && make("button", { type: "button", onclick: () => focusIn(field.element) }, field.label);
    const item = make("li", {}, link ?? (path && `${path}: `), message);
    mark(item, severity);
    return item;
  });
  byId("problems", HTMLElement).replaceChildren(...items);

  const list = byId("messages", HTMLElement);
  if (list.textContent !== messages.join("")) list.replaceChildren(...messages.map((text) => make("li", {}, text)));
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string} Empty for none.
 */
function counted(count, noun) {
  return count ? `${count} ${noun}${count === 1 ? "" : "s"}` : "";
}

/** @param {Error} error */
function complain(error) {
  if (error instanceof api.Refusal && error.status === 401) {
    const token = byId("token", HTMLInputElement);
    showOnly(signIn);
    token.select();
    token.focus();
    if (!token.value) return;
    failure.textContent = "That is not the server's token.";
  } else {
    failure.textContent = error instanceof api.Refusal ? error.message : `The request failed: ${error.message}`;
  }
  failure.hidden = false;
}

async function start() {
  const names = await api.formNames();
  picker.replaceChildren(new Option("Choose…", ""), ...names.map((name) => new Option(name, name)));
  await (session ? session.refresh() : begin(names.length === 1 ? names[0] : undefined));
}

picker.addEventListener("change", () => begin(picker.value));
byId("open", HTMLElement).addEventListener("click", () => fileInput.click());
byId("download", HTMLElement).addEventListener("click", () => session?.download().catch(complain));
fileInput.addEventListener("change", () => {
  if (fileInput.files?.length) begin(fileInput.files[0]);
  fileInput.value = "";
});
signIn.addEventListener("submit", (event) => {
  event.preventDefault();
  api.useToken(byId("token", HTMLInputElement).value);
  start().then(() => picker.focus(), complain);
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  begin(event.dataTransfer.files[0]);
});

start().catch(complain);

// Draws the form. Elements last from one view to the next, so the focus and the caret stay where they are.

import { control, newId } from "./controls.js";
import { arrange, focusIn, make, mark } from "./dom.js";

/** @import { Field, Part, Problem, Rows, Section, View } from "./api.js" */
/** @import { Act } from "./controls.js" */

/** A row with more fields than this is a card, and no line of a table. */
const MOST_IN_LINE = 7;

export class Sheet {
  /** @type {Map<string, { element: HTMLElement, show: (part: never) => void }>} */
  #drawn = new Map();
  /** @type {Set<string>} */
  #inUse = new Set();
  /** @type {Map<string, Problem[]>} */
  #problems = new Map();
  /** The fields on show, by path. @type {Map<string, { label: string, element: HTMLElement }>} */
  fields = new Map();
  #container;
  #act;

  /**
   * @param {HTMLElement} container
   * @param {Act} act
   */
  constructor(container, act) {
    this.#container = container;
    this.#act = act;
  }

  /** @param {View} view */
  show(view) {
    const focused = document.activeElement;
    const around = focused?.closest(".rows") ?? focused?.closest(".section");
    this.#problems = Map.groupBy(view.problems, (problem) => problem.path);
    this.#inUse.clear();
    this.fields.clear();
    this.#fill(this.#container, view.parts);
    [...this.#drawn.keys()].filter((key) => !this.#inUse.has(key)).forEach((key) => this.#drawn.delete(key));
    if (around && !focused?.checkVisibility()) focusIn(around.isConnected ? around : this.#container);
  }

  /**
   * @param {HTMLElement} parent
   * @param {Part[]} parts
   */
  #fill(parent, parts) {
    /** @param {Part} part */
    const draw = (part) => {
      if (part.kind === "section") return this.#keep(part, [], () => this.#section(part));
      if (part.kind === "rows") return this.#keep(part, [], () => this.#rows(part));
      const choices = part.control === "choice" ? [] : part.choices;
      return this.#keep(part, [part.control, part.locked, choices], () => this.#field(part));
    };
    arrange(parent, parts.map(draw));
  }

  /**
   * Shows `part` in the element that it had, or in a new one if its `shape` is new.
   * @template {Part} Kind
   * @param {Kind} part
   * @param {unknown[]} shape
   * @param {() => { element: HTMLElement, show: (part: Kind) => void }} create
   * @returns {HTMLElement}
   */
  #keep(part, shape, create) {
    let key = JSON.stringify([part.kind, part.path, part.label, shape]);
    while (this.#inUse.has(key)) key += "+";
    const drawn = /** @type {ReturnType<typeof create> | undefined} */ (this.#drawn.get(key)) ?? create();
    this.#drawn.set(key, drawn);
    this.#inUse.add(key);
    drawn.show(part);
    return drawn.element;
  }

  /** @param {Section} section */
  #section(section) {
    const grid = make("div", { className: "grid" });
    const element = make("fieldset", { className: "section" }, make("legend", {}, section.label), grid);
    return { element, show: (/** @type {Section} */ now) => this.#fill(grid, now.children) };
  }

  /** @param {Rows} rows */
  #rows(rows) {
    const list = make("div");
    const add = make("button", { type: "button", className: "quiet", ariaLabel: `Add a row to ${rows.label}` }, "+ Add a row");
    const element = make("fieldset", { className: "rows" }, make("legend", {}, rows.label), list, add);
    let countWhenAdding = Infinity;
    add.addEventListener("click", () => {
      countWhenAdding = list.children.length;
      this.#act({ action: "add", path: rows.path });
    });
    /** @param {Rows} now */
    const show = (now) => {
      const draw = (/** @type {Section} */ row) => this.#keep(row, ["row"], () => this.#row(row));
      arrange(list, now.children.map(draw));
      for (const remove of list.querySelectorAll(":scope > .row > button")) remove.toggleAttribute("hidden", !now.remove);
      if (list.children.length > countWhenAdding) focusIn(list.lastElementChild);
      countWhenAdding = Infinity;
      add.hidden = !now.add;
    };
    return { element, show };
  }

  /** @param {Section} row */
  #row(row) {
    const grid = make("div", { className: "grid" });
    const remove = make("button", { type: "button", className: "quiet", ariaLabel: `Remove ${row.label}` }, "Remove");
    remove.addEventListener("click", () => this.#act({ action: "remove", path: row.path }));
    const element = make("div", { className: "row", role: "group", ariaLabel: row.label }, grid, remove);
    /** @param {Section} now */
    const show = (now) => {
      const isLine = now.children.length <= MOST_IN_LINE && now.children.every((part) => part.kind === "field");
      element.classList.toggle("line", isLine);
      this.#fill(grid, now.children);
    };
    return { element, show };
  }

  /** @param {Field} field */
  #field(field) {
    const { element, inputs, show: showValue } = control(field, this.#act);
    const note = make("p", { className: "note", id: newId() });
    element.classList.add("field");
    element.title = field.hint ?? "";
    element.append(note);
    inputs.forEach((input) => input.setAttribute("aria-describedby", note.id));
    /** @param {Field} now */
    const show = (now) => {
      const problems = this.#problems.get(now.path) ?? [];
      const hasError = problems.some((problem) => problem.severity === "error");
      note.textContent = problems.map((problem) => problem.message).join(" ");
      mark(element, hasError ? "error" : problems[0]?.severity);
      element.classList.toggle("required", now.required);
      for (const input of inputs) Object.assign(input, { ariaInvalid: hasError, ariaRequired: now.required || null });
      this.fields.set(now.path, { label: now.label, element });
      showValue(now);
    };
    return { element, show };
  }
}

// The control for each kind of field.

import { make } from "./dom.js";

/** @import { Field, Step } from "./api.js" */

/**
 * @typedef {(step: Step, isTyping?: boolean) => void} Act
 * @typedef {{ element: HTMLElement, inputs: HTMLElement[], show: (field: Field) => void }} Control
 */

let lastId = 0;

/** @returns {string} */
export function newId() {
  return `id-${++lastId}`;
}

/**
 * @param {Field} field
 * @param {Act} act
 * @returns {Control}
 */
export function control(field, act) {
  const makers = { button, check: checkBox, radio: radioGroup, choice: list };
  return (field.control in makers ? makers[/** @type {keyof makers} */ (field.control)] : textBox)(field, act);
}

/**
 * @param {Field} field
 * @param {HTMLElement} input
 * @returns {HTMLElement}
 */
function captioned(field, input) {
  input.id = newId();
  return make("div", {}, make("label", { className: "caption", htmlFor: input.id }, field.label), input);
}

/**
 * As in a viewer, it shows the formatted value until the user enters it.
 * @type {typeof control}
 */
function textBox(field, act) {
  const isDate = field.control === "date" && !field.locked && /^(\d{4}-\d\d-\d\d)?$/.test(field.value);
  const type = isDate ? "date" : field.control === "password" ? "password" : "text";
  const input = field.control === "lines" ? make("textarea", { rows: 2 }) : make("input", { type });
  Object.assign(input, { readOnly: field.locked, autocomplete: "off" });
  const element = captioned(field, input);
  element.classList.toggle("short", field.control === "number" || field.control === "date");
  element.classList.toggle("numeric", field.control === "number");
  if (field.control === "suggest") {
    const offers = make("datalist", { id: newId() }, ...field.choices.map(({ label }) => new Option(label)));
    input.setAttribute("list", offers.id);
    element.append(offers);
  }

  let shown = field;
  // True from a key press until the server has answered it.
  let isAhead = false;
  const isFormatted = !isDate && type !== "password";
  const rest = () => (input.value = isFormatted ? shown.display : shown.value);
  input.addEventListener("input", () => {
    isAhead = true;
    act({ action: "set", path: field.path, value: input.value }, true);
  });
  input.addEventListener("focus", () => {
    if (isAhead || field.locked || input.value === shown.value) return;
    input.value = shown.value;
    input.select();
  });
  input.addEventListener("blur", () => isAhead || rest());

  /** @param {Field} now */
  const show = (now) => {
    [shown, isAhead] = [now, false];
    if (field.locked || document.activeElement !== input) rest();
  };
  return { element, inputs: [input], show };
}

/** @type {typeof control} */
function checkBox(field, act) {
  const [on = "1", off = "0"] = field.choices.map((choice) => choice.value);
  const input = make("input", { type: "checkbox", disabled: field.locked });
  input.addEventListener("change", () => act({ action: "set", path: field.path, value: input.checked ? on : off }));
  const element = make("div", { className: "tick" }, make("label", { className: "option" }, input, field.label));
  return { element, inputs: [input], show: (now) => (input.checked = now.value === on) };
}

/** @type {typeof control} */
function radioGroup(field, act) {
  const name = newId();
  const options = make("div", { className: "options" });
  const inputs = field.choices.map(({ value, label }) => {
    const input = make("input", { type: "radio", name, value, disabled: field.locked });
    input.addEventListener("change", () => act({ action: "set", path: field.path, value }));
    options.append(make("label", { className: "option" }, input, label));
    return input;
  });
  const element = make("fieldset", {}, make("legend", { className: "caption" }, field.label), options);
  return { element, inputs, show: (now) => inputs.forEach((input) => (input.checked = input.value === now.value)) };
}

/** @type {typeof control} */
function list(field, act) {
  const select = make("select", { multiple: field.multiple, disabled: field.locked });
  select.addEventListener("change", () => {
    const value = [...select.selectedOptions].map((option) => option.value).join("\n");
    act({ action: "set", path: field.path, value });
  });
  let drawn = "";
  /** @param {Field} now */
  const show = (now) => {
    const chosen = now.multiple ? now.value.split("\n").filter(Boolean) : [now.value];
    const offered = new Set(now.choices.map((choice) => choice.value));
    const others = [...new Set(now.multiple ? chosen : ["", ...chosen])].filter((value) => !offered.has(value));
    const choices = [...others.map((value) => ({ value, label: value })), ...now.choices];
    if (JSON.stringify(choices) !== drawn) {
      drawn = JSON.stringify(choices);
      select.replaceChildren(...choices.map(({ value, label }) => new Option(label, value)));
    }
    for (const option of select.options) option.selected = chosen.includes(option.value);
  };
  return { element: captioned(field, select), inputs: [select], show };
}

/** @type {typeof control} */
function button(field, act) {
  const input = make("button", { type: "button", disabled: field.locked }, field.label);
  // A caption such as "+" says nothing when read aloud.
  if (field.hint && !/\p{L}/u.test(field.label)) input.ariaLabel = field.hint;
  input.addEventListener("click", () => act({ action: "click", path: field.path }));
  return { element: make("div", { className: "button" }, input), inputs: [input], show: () => {} };
}

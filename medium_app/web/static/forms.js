// Between forms and parameters, and errors beside their fields.
import { catalog, nameOf } from "./api.js";
import { html, quantity } from "./dom.js";

const BARE_NUMBER = /^[-+0-9.,:\s]*[0-9](e[-+]?[0-9]+)?$/i;
const TWO_ROOTS = ["p rho", "T s", "h x", "s x"];
const IMPOSED_PHASE = ["p T", "T s"];

export const INPUTS = [...new Set(catalog.pairs.flat())];

export const read = (form) => Object.fromEntries(new FormData(form));

/** A value that a list does not offer is added to it, so that its error can stand beside it. */
export function setValue(field, value) {
  if (field.options) {
    field.querySelector(".foreign")?.remove();
    const offered = [...field.options].find((o) => o.value.toLowerCase() === value.toLowerCase());
    if (offered) value = offered.value;
    else field.append(html("option", { class: "foreign", value }, value));
  }
  field.value = value;
}

export function fill(form, params) {
  for (const field of form.elements) if (field.name) setValue(field, params[field.name] ?? "");
}

/** Writes a unit after each bare number, so that it cannot change its meaning later. */
export function completeUnits(form, units) {
  for (const field of form.querySelectorAll("input[data-unit]")) {
    const [text, unit] = [field.value.trim(), units[field.dataset.unit]];
    if (unit && BARE_NUMBER.test(text)) field.value = `${text} ${unit}`;
  }
}

export function clearMessages() {
  for (const message of document.querySelectorAll(".error, .hint")) message.remove();
  for (const field of document.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
}

/** Under the field, or above the button if no one field is at fault. */
export function showError(forms, error) {
  const field = forms
    .flatMap((form) => [...form.elements])
    .find(({ name }) => name && name === error.field);
  const text = [error.message, error.hint].filter(Boolean).join("\n");
  const message = html("p", { class: "error", id: "error", role: "alert" }, text);
  if (!field || field.disabled) return forms[0].querySelector("button.primary").before(message);
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", "error");
  const row = field.closest(".step");
  if (row) row.append(message);
  else field.after(message);
}

export function showHint(form, hint) {
  if (hint) form.querySelector("button.primary").before(html("p", { class: "hint" }, hint));
}

export function listProperties(select) {
  const offered = catalog.properties.filter(({ name }) => name !== "p" && name !== "T");
  select.append(...offered.map(({ name }) => html("option", { value: name }, nameOf(name))));
  select.value = select.dataset.default;
}

/** The choice of an input pair, and its two fields. */
export class PairFields {
  /** `current` returns the state on the screen and its units, which a new pair starts from. */
  constructor(form, current) {
    this.form = form;
    this.select = form.querySelector(".pair");
    this.fields = [...form.querySelectorAll(".given")];
    for (const pair of catalog.pairs) {
      const words = pair.map((name) => nameOf(name).toLowerCase()).join(", ");
      const text = this.select.closest(".wide") ? `${pair.join(", ")} (${words})` : pair.join(", ");
      this.select.append(html("option", { value: pair.join(" ") }, text));
    }
    this.select.addEventListener("change", () => this.startFrom(...current()));
    this.choose(this.fields.map(({ name }) => name));
  }

  choose(pair) {
    this.select.value = pair.join(" ");
    this.fields.forEach((field, i) => {
      field.name = field.dataset.unit = pair[i];
      field.previousElementSibling.textContent = `${nameOf(pair[i])}, ${pair[i]}`;
    });
    for (const [name, pairs] of Object.entries({ phase: IMPOSED_PHASE, root: TWO_ROOTS })) {
      const field = this.form.elements[name];
      if (field) field.parentElement.hidden = field.disabled = !pairs.includes(this.select.value);
    }
  }

  /** Takes the pair that the parameters give, if they give one. */
  follow(params) {
    const pair = catalog.pairs.find((names) => names.every((name) => name in params));
    if (pair) this.choose(pair);
  }

  startFrom(state, units) {
    const typed = Object.fromEntries(this.fields.map(({ name, value }) => [name, value]));
    this.choose(this.select.value.split(" "));
    for (const field of this.fields) {
      const { name } = field;
      field.value = typed[name] ?? (state?.[name] == null ? "" : quantity(state[name], units[name]));
    }
  }
}

// The calculator: a state's properties, its place in a diagram, and its explanation.
import { catalog, get, nameOf } from "./api.js";
import { Chart } from "./chart.js";
import { diagramPicture, loadDiagram } from "./diagram.js";
import { capitalized, html, number, quantity } from "./dom.js";
import { INPUTS, PairFields, showHint } from "./forms.js";

export function stateView(section, form) {
  let shown = {};
  const pair = new PairFields(form, () => [shown.state, shown.units]);
  const chart = new Chart(section.querySelector(".chart"), (x, y) => {
    const values = { [shown.diagram.axes.x]: x, [shown.diagram.axes.y]: y };
    pair.follow(values);
    for (const field of pair.fields) field.value = quantity(values[field.name], shown.units[field.name], 12);
    for (const name of ["phase", "root"]) form.elements[name].value = "";
    form.requestSubmit();
  });

  return {
    takes: (name) => [...INPUTS, "phase", "root", "kind"].includes(name),
    isBlank: (params) => !INPUTS.some((name) => name in params),
    arrange: (params) => pair.follow(params),
    request: ({ kind, ...params }) => ["state", params],

    async load(params, request) {
      const answers = [get(...request), get("explain", { ...request[1], format: "html" })];
      return Promise.all([...answers, loadDiagram(params)]);
    },

    show([state, explanation, diagram], params, units) {
      const sameDiagram = diagram === shown.diagram;
      shown = { state, units, diagram };
      chart.show(diagramPicture(diagram, units, [state]), sameDiagram);
      showProperties(section.querySelector("#properties"), state, params, units);
      showExplanation(section.querySelector("#explanation"), explanation.html);
      showHint(form, state.hint);
      const brief = ["p", "T", "h"].map((name) => `${name} ${quantity(state[name], units[name], 5)}`);
      return [state.phase, ...brief].join(", ");
    },
  };
}

function showProperties(card, state, params, units) {
  const rows = catalog.properties.map(({ name, meaning }) =>
    html(
      "tr",
      { "data-name": name, class: name in params ? "given" : "" },
      html("th", { scope: "row", title: `${name}: ${meaning}` }, nameOf(name)),
      html("td", { class: "number" }, number(state[name])),
      html("td", {}, state[name] === null ? "" : units[name]),
    ),
  );
  const source = `${state.medium}, region ${state.region}`;
  card.replaceChildren(
    html("h2", {}, capitalized(state.phase), html("small", {}, source)),
    html("table", {}, html("tbody", {}, ...rows)),
  );
}

/** The markup is the server's own, and holds nothing that was typed. Sections stay as folded. */
function showExplanation(element, markup) {
  const sections = () => [...element.querySelectorAll("details[data-key]")];
  const wasOpen = new Map(sections().map((part) => [part.dataset.key, part.open]));
  element.innerHTML = markup;
  for (const part of sections()) part.open = wasOpen.get(part.dataset.key) ?? part.open;
}

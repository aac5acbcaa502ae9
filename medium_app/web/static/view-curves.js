// A property's family of curves, over temperature or pressure.
import { axisTitle, nameOf } from "./api.js";
import { Chart } from "./chart.js";
import { html, quantity } from "./dom.js";
import { fill, listProperties, read } from "./forms.js";
import { Scale } from "./scale.js";

export function curvesView(section, form) {
  const { along, from, to, lines } = form.elements;
  const chart = new Chart(section.querySelector(".chart"));
  const spans = { p: { from: "1 bar", to: "1000 bar", lines: "100:700:100 °C" } };
  listProperties(form.elements.property);

  function setAxis(name) {
    from.dataset.unit = to.dataset.unit = name;
    lines.dataset.unit = name === "p" ? "T" : "p";
  }

  along.addEventListener("change", () => {
    spans[from.dataset.unit] = { from: from.value, to: to.value, lines: lines.value };
    const first = { from: from.defaultValue, to: to.defaultValue, lines: lines.defaultValue };
    fill(form, { ...read(form), ...(spans[along.value] ?? first) });
    setAxis(along.value);
  });

  return {
    arrange: (params) => setAxis(params.along.toLowerCase() === "p" ? "p" : "T"),
    request: ({ scale, ...params }) => ["curves", params],

    show(answer, params, units) {
      const count = Math.max(answer.lines.length - 1, 1);
      const colour = (i) => `oklch(0.62 0.15 ${Math.round(265 - (245 * i) / count)})`;
      const axis = (which, choice, margin) => {
        const name = answer.axes[which];
        const scale = Scale.around(answer.lines.flatMap((line) => line[which]), choice, margin);
        return { name, scale, title: axisTitle(name, units), unit: units[name] };
      };
      const y = axis("y", params.scale);
      chart.show({
        x: axis("x", answer.axes.x === "p" ? "log" : "linear", 0),
        y,
        lines: answer.lines.map(({ x, y }, i) => ({ x, y, style: "curve", colour: colour(i) })),
        points: [],
        describe: (x) =>
          answer.lines.map((line) => `${line.label}: ${quantity(valueAt(line, x), y.unit, 4)}`),
      });
      const keys = answer.lines.map(({ label }, i) => {
        const swatch = html("i");
        swatch.style.color = colour(i);
        return html("li", {}, swatch, label);
      });
      section.querySelector(".legend").replaceChildren(...keys);
      return `${keys.length} curves of ${nameOf(y.name)}`;
    },
  };
}

/** Read off the drawn line. */
function valueAt({ x, y }, at) {
  const i = Math.max(x.findIndex((value) => value >= at), 1);
  if (at < x[0] || at > x.at(-1) || y[i - 1] === null || y[i] === null) return null;
  return y[i - 1] + ((y[i] - y[i - 1]) * (at - x[i - 1])) / (x[i] - x[i - 1]);
}

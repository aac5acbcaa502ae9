// The Mollier, T-s and log p-h diagrams, as pictures for a Chart.
import { axisTitle, get } from "./api.js";
import { Scale } from "./scale.js";

const loaded = new Map();

export async function loadDiagram({ kind, units, formulation }) {
  const key = JSON.stringify([kind, units, formulation]);
  if (!loaded.has(key)) loaded.set(key, await get("diagram", { kind, units, formulation }));
  return loaded.get(key);
}

/** The diagram with `states` marked, numbered if they lie on a `route`. */
export function diagramPicture(diagram, units, states, route = null) {
  const axis = (which) => {
    const name = diagram.axes[which];
    const scale = new Scale(...diagram.limits[which], name === "p");
    const title = axisTitle(name, units);
    return { name, title, unit: units[name], scale: scale.holding(states.map((z) => z[name])) };
  };
  const isolines = diagram.isolines.map((line) => ({
    ...line,
    style: `of-${line.name}`,
    fromStart: line.name === "x" || (line.name === "T" && diagram.axes.y === "h"),
  }));
  const marks = states.map((state, i) => ({
    x: state[diagram.axes.x],
    y: state[diagram.axes.y],
    style: "state-mark",
    label: route ? String(i) : "",
  }));
  return {
    x: axis("x"),
    y: axis("y"),
    lines: [
      ...isolines,
      { ...diagram.dome, style: "dome" },
      ...(route ?? []).map((part) => ({ ...part, style: "route" })),
    ],
    points: [{ ...diagram.critical_point, style: "dome" }, ...marks],
  };
}

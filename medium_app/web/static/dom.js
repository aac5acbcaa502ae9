// Making elements and numbers. Text only ever enters the page as text nodes.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function number(value, digits = 7) {
  if (value === null || !Number.isFinite(value)) return "n/a";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 1e10);
  return plain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

export const quantity = (value, unit, digits) => `${number(value, digits)} ${unit}`.trim();

export const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

/** Headline results, as [label, text]. */
export function showTotals(section, totals) {
  const items = totals.map(([label, text]) => html("div", {}, label, html("b", {}, text)));
  section.querySelector(".totals").replaceChildren(...items);
  return totals.map((total) => total.join(" ")).join(", ");
}

// The JSON API, and the names and units that it knows.
import { capitalized } from "./dom.js";

export class ApiError extends Error {
  constructor({ message, field = null, hint = "" }) {
    super(message);
    Object.assign(this, { field, hint });
  }
}

export const address = (route, params) => `api/v1/${route}?${new URLSearchParams(params)}`;

export async function get(route, params = {}) {
  let response;
  try {
    response = await fetch(address(route, params));
  } catch {
    throw new ApiError({ message: "The server does not answer. Is steam-medium serve running?" });
  }
  const body = await response.json().catch(() => null);
  if (response.ok && body) return body;
  throw new ApiError(body?.error ?? { message: `The server answered ${response.statusText}.` });
}

export const catalog = await get("catalog");

export const unitsOf = (system) =>
  Object.hasOwn(catalog.units, system) ? catalog.units[system] : catalog.units.si;

// Some of the catalog's meanings are too long for a label.
const SHORT = {
  x: "vapour fraction",
  alpha_v: "expansion coefficient",
  kappa_T: "compressibility",
  surface_tension: "surface tension",
  pKw: "pKw (2024)",
  pKw_2007: "pKw (2007)",
  dielectric_constant: "dielectric constant",
};

export function nameOf(property) {
  const { meaning } = catalog.properties.find(({ name }) => name === property);
  const words = SHORT[property] ?? meaning.split(",")[0].replace(/^specific (?!volume)/, "");
  return words.startsWith("pK") ? words : capitalized(words);
}

export const axisTitle = (property, units) =>
  nameOf(property) + (units[property] ? ` [${units[property]}]` : "");

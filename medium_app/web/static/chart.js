// A line chart in SVG, with a cursor for pointer and keyboard, zoom and pan.
import { html, number, quantity, svg } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const LETTER_WIDTH = 6.6;
const LEAST_DRAG = 5;
const ZOOM_LIMITS = [1 / 4, 4096];
let charts = 0;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * A picture has `x` and `y` ({scale, title, name, unit}), `lines` ({x, y, style, label, colour}),
 * `points` ({x, y, style, label}) and optionally `describe(x)`, for more lines of readout.
 */
export class Chart {
  constructor(element, onPick = null) {
    Object.assign(this, { element, onPick, clip: `clip-${charts++}`, cursor: null });
    this.canvas = svg("svg", { "aria-hidden": "true" });
    this.readout = html("output", { class: "readout", "aria-live": "off" });
    element.append(this.canvas, this.readout);
    element.tabIndex = 0;
    element.setAttribute("role", "application");
    this.addButtons(element.parentElement.querySelector(".toolbar"));
    this.listenToPointer();
    this.listenToKeys();
    new ResizeObserver(() => this.draw()).observe(element);
  }

  /** With `keepView`, a zoomed or panned view stays as long as the points are in it. */
  show(picture, keepView = false) {
    const visible = ({ x, y }) => this.isInside(this.x.share(x), this.y.share(y));
    const stays = keepView && this.picture && picture.points.every(visible);
    this.picture = picture;
    this.element.setAttribute("aria-label", `Chart of ${picture.y.title} over ${picture.x.title}`);
    if (stays) this.draw();
    else this.reset();
  }

  reset() {
    if (!this.picture) return;
    [this.x, this.y, this.magnified] = [this.picture.x.scale, this.picture.y.scale, 1];
    this.draw();
  }

  /** Around the cursor, or else the state. */
  zoom(factor) {
    if (!this.picture) return;
    factor = clamp(this.magnified * factor, ...ZOOM_LIMITS) / this.magnified;
    this.magnified *= factor;
    const [u, v] = this.cursor ?? this.home();
    this.x = this.x.part(u - u / factor, u + (1 - u) / factor);
    this.y = this.y.part(v - v / factor, v + (1 - v) / factor);
    this.draw();
  }

  pan(du, dv) {
    [this.x, this.y] = [this.x.part(du, 1 + du), this.y.part(dv, 1 + dv)];
    this.draw();
  }

  home() {
    const point = this.picture.points.findLast(({ style }) => style === "state-mark");
    const at = point ? [this.x.share(point.x), this.y.share(point.y)] : [0.5, 0.5];
    return this.isInside(...at) ? at : [0.5, 0.5];
  }

  isInside(u, v) {
    return u >= 0 && u <= 1 && v >= 0 && v <= 1;
  }

  pixel(u, v) {
    const { left, top, width, height } = this.box;
    return [left + u * width, top + (1 - v) * height];
  }

  place(x, y) {
    return this.pixel(this.x.share(x), this.y.share(y));
  }

  draw() {
    const { clientWidth, clientHeight } = this.element;
    if (!this.picture || !clientWidth) return;
    const yTicks = this.y.ticks(Math.round(clientHeight / 50));
    const longest = Math.max(3, ...yTicks.map((tick) => number(tick, 10).length));
    const left = Math.round(26 + LETTER_WIDTH * longest);
    this.box = { left, top: 8, width: clientWidth - left - 14, height: clientHeight - 50 };
    const frame = { x: left, y: 8, width: this.box.width, height: this.box.height };
    const traces = this.picture.lines.map((line) => line.x.map((x, i) => this.place(x, line.y[i])));
    this.crosshair = svg("path", { class: "cursor" });
    this.canvas.replaceChildren(
      svg("clipPath", { id: this.clip }, svg("rect", frame)),
      ...this.axes(this.x.ticks(Math.max(3, Math.round(this.box.width / 70))), yTicks),
      svg(
        "g",
        { "clip-path": `url(#${this.clip})` },
        ...this.picture.lines.map((line, i) => this.path(line, traces[i])),
        ...this.labels(traces),
        ...this.picture.points.map((point) => this.dot(point)),
        this.crosshair,
      ),
      svg("rect", { class: "frame", ...frame }),
    );
    this.moveCursor(this.cursor);
  }

  axes(xTicks, yTicks) {
    const [[left, bottom], [right, top]] = [this.pixel(0, 0), this.pixel(1, 1)];
    const middle = { "text-anchor": "middle" };
    const vertical = xTicks.flatMap((tick) => {
      const [x] = this.pixel(this.x.share(tick), 0);
      const text = number(tick, 10);
      const centre = Math.min(x, right + 14 - (LETTER_WIDTH * text.length) / 2);
      return [
        svg("line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom }),
        svg("text", { x: centre, y: bottom + 16, ...middle }, text),
      ];
    });
    const horizontal = yTicks.flatMap((tick) => {
      const [, y] = this.pixel(0, this.y.share(tick));
      return [
        svg("line", { class: "grid", x1: left, x2: right, y1: y, y2: y }),
        svg("text", { x: left - 6, y: y + 4, "text-anchor": "end" }, number(tick, 10)),
      ];
    });
    const title = (text, transform) => svg("text", { class: "title", transform, ...middle }, text);
    return [
      ...vertical,
      ...horizontal,
      title(this.picture.x.title, `translate(${(left + right) / 2} ${bottom + 36})`),
      title(this.picture.y.title, `translate(11 ${(top + bottom) / 2}) rotate(-90)`),
    ];
  }

  path({ style, colour }, trace) {
    const defined = (point) => point?.every(Number.isFinite);
    const moves = trace.map((point, i) =>
      defined(point) ? (defined(trace[i - 1]) ? "L" : "M") + point.map((z) => z.toFixed(1)) : "",
    );
    const path = svg("path", { class: style, d: moves.join("") });
    if (colour) path.style.color = colour;
    return path;
  }

  dot({ x, y, style, label }) {
    const [cx, cy] = this.place(x, y);
    const text = label ? [svg("text", { class: "label", x: cx + 8, y: cy - 7 }, label)] : [];
    const r = style === "state-mark" ? 6 : 4;
    return svg("g", { class: style }, svg("circle", { cx, cy, r }), ...text);
  }

  /** Each label lies along its line, at the first spot from the line's end that is free. */
  labels(traces) {
    const taken = this.picture.points.map(({ x, y }) => this.place(x, y));
    const { left, top, width, height } = this.box;
    const isFree = ([x, y]) =>
      this.isInside((x - left - 8) / (width - 16), (y - top - 8) / (height - 16)) &&
      taken.every(([u, v]) => (u - x) ** 2 + (v - y) ** 2 > 13 ** 2);
    return this.picture.lines.flatMap(({ label, style, fromStart }, index) => {
      if (!label) return [];
      const half = label.length * 3;
      const reaches = Array.from({ length: 7 }, (_, i) => (half * (i - 3)) / 3);
      for (const [x, y, angle] of spotsAlong(traces[index], fromStart)) {
        if (!isFree([x, y])) continue;
        const covered = reaches.map((d) => [x + d * Math.cos(angle), y + d * Math.sin(angle)]);
        if (!covered.every(isFree)) continue;
        taken.push(...covered);
        const transform = `translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`;
        const placed = { transform, dy: 3.5, "text-anchor": "middle" };
        return [svg("text", { class: `label ${style}`, ...placed }, label)];
      }
      return [];
    });
  }

  moveCursor(at) {
    if (!this.crosshair) return;
    this.cursor = at && this.isInside(...at) ? at : null;
    if (!this.cursor) {
      this.crosshair.removeAttribute("d");
      return this.readout.replaceChildren();
    }
    const { left, top, width, height } = this.box;
    const [px, py] = this.pixel(...at);
    this.crosshair.setAttribute("d", `M${left},${py}h${width}M${px},${top}v${height}`);
    const { x, y, describe } = this.picture;
    const [across, up] = this.valuesAt(at);
    const rest = describe?.(across) ?? [`${y.name} = ${quantity(up, y.unit)}`];
    this.readout.textContent = [`${x.name} = ${quantity(across, x.unit)}`, ...rest].join("\n");
  }

  /** Rounded to what a pixel resolves, since a click's values go into the form. */
  valuesAt(at) {
    return [this.x, this.y].map((scale, i) => {
      const value = scale.value(at[i]);
      const step = 10 ** Math.floor(Math.log10(scale.value(at[i] + 1e-3) - value));
      return Number((Math.round(value / step) * step).toPrecision(12));
    });
  }

  pick() {
    if (this.cursor) this.onPick?.(...this.valuesAt(this.cursor));
  }

  addButtons(toolbar) {
    const actions = [
      ["+", "Zoom in", () => this.zoom(2)],
      ["−", "Zoom out", () => this.zoom(0.5)],
      ["Reset", "Reset the view", () => this.reset()],
    ];
    for (const [text, label, action] of actions) {
      const button = html("button", { type: "button", "aria-label": label }, text);
      button.addEventListener("click", action);
      toolbar.append(button);
    }
  }

  listenToPointer() {
    let held = null;
    const shares = ({ clientX, clientY }) => {
      const outer = this.element.getBoundingClientRect();
      const { left, top, width, height } = this.box;
      return [(clientX - outer.left - left) / width, 1 - (clientY - outer.top - top) / height];
    };
    const on = (type, handler) =>
      this.element.addEventListener(type, (event) => this.box && handler(event));
    on("pointerdown", (event) => {
      if (event.button !== 0) return;
      held = { x: event.clientX, y: event.clientY, dragged: false };
      this.element.setPointerCapture(event.pointerId);
    });
    on("pointermove", (event) => {
      const [dx, dy] = held ? [event.clientX - held.x, event.clientY - held.y] : [0, 0];
      if (!held?.dragged && Math.hypot(dx, dy) < LEAST_DRAG) return this.moveCursor(shares(event));
      held = { x: event.clientX, y: event.clientY, dragged: true };
      this.cursor = null;
      this.pan(-dx / this.box.width, dy / this.box.height);
    });
    on("pointerup", (event) => {
      this.moveCursor(shares(event));
      if (held && !held.dragged) this.pick();
      held = null;
    });
    on("pointercancel", () => (held = null));
    on("pointerleave", (event) => event.pointerType === "mouse" && this.moveCursor(null));
    on("blur", () => {
      this.readout.setAttribute("aria-live", "off");
      this.moveCursor(null);
    });
  }

  listenToKeys() {
    const actions = {
      Enter: () => this.pick(),
      " ": () => this.pick(),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(0.5),
      0: () => this.reset(),
    };
    this.element.addEventListener("keydown", (event) => {
      if (!this.box || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in ARROWS) this.stepCursor(ARROWS[event.key], event.shiftKey ? 0.002 : 0.02);
      else if (event.key in actions) actions[event.key]();
      else return;
      event.preventDefault();
    });
  }

  /** At an edge, the view moves along. */
  stepCursor(direction, length) {
    const wanted = (this.cursor ?? this.home()).map((share, i) => share + length * direction[i]);
    const reached = wanted.map((share) => clamp(share, 0, 1));
    this.readout.setAttribute("aria-live", "polite");
    if (!this.isInside(...wanted)) this.pan(wanted[0] - reached[0], wanted[1] - reached[1]);
    this.moveCursor(reached);
  }
}

/** Points a few pixels apart along a trace, each with its direction. */
function* spotsAlong(trace, fromStart) {
  const points = fromStart ? trace : trace.toReversed();
  for (let i = 1; i < points.length; i++) {
    const [[x, y], [u, v]] = [points[i - 1], points[i]];
    const length = Math.hypot(u - x, v - y);
    if (!(length > 0.2)) continue;
    const count = Math.min(Math.ceil(length / 6), 200);
    const angle = Math.atan((v - y) / (u - x));
    for (let k = 0; k < count; k++) yield [x + ((u - x) * k) / count, y + ((v - y) * k) / count, angle];
  }
}

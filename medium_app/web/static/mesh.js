// A surface over two axes, painted from back to front on a canvas, and turned by hand.
import { html, number } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HEIGHT = 0.72;
const RAMP = [[38, 52, 120], [33, 118, 170], [62, 175, 150], [190, 212, 105], [253, 214, 96]];

function colour(share, light) {
  const at = Math.min(Math.max(share, 0), 0.999) * (RAMP.length - 1);
  const [low, high] = RAMP.slice(Math.floor(at));
  return `rgb(${low.map((part, i) => Math.round((part + (high[i] - part) * (at % 1)) * light))})`;
}

export class Mesh {
  constructor(element) {
    Object.assign(this, { element, turn: -0.62, tilt: 0.46, canvas: html("canvas") });
    element.append(this.canvas);
    element.tabIndex = 0;
    element.setAttribute("role", "application");
    element.addEventListener("pointerdown", (event) => element.setPointerCapture(event.pointerId));
    element.addEventListener("pointermove", (event) => {
      if (event.buttons & 1) this.rotate(event.movementX / 150, event.movementY / 150);
    });
    element.addEventListener("keydown", (event) => {
      if (!(event.key in ARROWS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.rotate(...ARROWS[event.key].map((sign) => sign * 0.1));
    });
    new ResizeObserver(() => this.draw()).observe(element);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  /** `axes` are three {scale, title}; `rows` hold points [x, y, z], where z may be null. */
  show(axes, rows) {
    this.axes = axes;
    const grid = rows.map((row) => row.map((point) => point.map((z, i) => axes[i].scale.share(z))));
    this.faces = grid
      .slice(1)
      .flatMap((row, i) => row.slice(1).map((_, j) => [grid[i][j], grid[i][j + 1], row[j + 1], row[j]]))
      .filter((face) => face.flat().every(Number.isFinite));
    const [x, y, z] = axes.map(({ title }) => title);
    this.element.setAttribute("aria-label", `Surface of ${z} over ${x} and ${y}`);
    this.draw();
  }

  rotate(turn, tilt) {
    this.turn += turn;
    this.tilt = Math.min(Math.max(this.tilt + tilt, 0.08), 1.45);
    this.draw();
  }

  /** Shares of the three axes, to pixels and a distance from the eye. */
  project([x, y, z]) {
    const [sin, cos] = [Math.sin(this.turn), Math.cos(this.turn)];
    const across = (x - 0.5) * cos - (y - 0.5) * sin;
    const away = (x - 0.5) * sin + (y - 0.5) * cos;
    const up = (z - 0.5) * HEIGHT * Math.cos(this.tilt) + away * Math.sin(this.tilt);
    return [this.centre[0] + this.size[0] * across, this.centre[1] - this.size[1] * up, away];
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.faces || !width) return;
    const ratio = devicePixelRatio;
    [this.canvas.width, this.canvas.height] = [width * ratio, height * ratio];
    this.pen = this.canvas.getContext("2d");
    this.pen.scale(ratio, ratio);
    const reach = HEIGHT * Math.cos(this.tilt) + Math.SQRT2 * Math.sin(this.tilt);
    const tall = (height - 50) / reach;
    this.size = [Math.min((width - 96) / Math.SQRT2, 1.25 * tall), tall];
    this.centre = [width / 2 + 18, height / 2 - 14];
    const style = getComputedStyle(this.element);
    const [rule, ink] = ["--rule", "--ink"].map((name) => style.getPropertyValue(name));
    const ticks = this.axes.map(({ scale }) => scale.ticks(width < 500 ? 4 : 7));
    // Where the walls stand: for x and for y, the end that is further from the eye.
    const far = [Math.sin(this.turn) > 0 ? 1 : 0, Math.cos(this.turn) > 0 ? 1 : 0];
    this.drawWalls(ticks, far, rule);
    this.drawFaces();
    this.drawLabels(ticks, far, ink);
  }

  trace(points) {
    this.pen.beginPath();
    for (const point of points) this.pen.lineTo(...this.project(point).slice(0, 2));
  }

  drawWalls(ticks, [x, y], rule) {
    const lines = [
      (s) => [[s, 1 - y, 0], [s, y, 0], [s, y, 1]],
      (s) => [[1 - x, s, 0], [x, s, 0], [x, s, 1]],
      (s) => [[1 - x, y, s], [x, y, s], [x, 1 - y, s]],
    ];
    this.pen.strokeStyle = rule;
    this.axes.forEach(({ scale }, i) => {
      for (const share of [0, 1, ...ticks[i].map((tick) => scale.share(tick))]) {
        this.trace(lines[i](share));
        this.pen.stroke();
      }
    });
  }

  drawFaces() {
    const middle = (face) => [0, 1, 2].map((i) => face.reduce((sum, at) => sum + at[i], 0) / 4);
    const placed = this.faces.map((face) => [face, middle(face), this.project(middle(face))[2]]);
    this.pen.lineWidth = 0.6;
    this.pen.lineJoin = "round";
    for (const [face, centre] of placed.sort((a, b) => b[2] - a[2])) {
      const rise = Math.abs(face[0][2] - face[2][2]) + Math.abs(face[1][2] - face[3][2]);
      const light = 1 - 0.22 * Math.tanh(3 * rise);
      this.pen.fillStyle = colour(centre[2], light);
      this.pen.strokeStyle = colour(centre[2], 0.82 * light);
      this.trace(face);
      this.pen.closePath();
      this.pen.fill();
      this.pen.stroke();
    }
  }

  drawLabels(ticks, [x, y], ink) {
    const { pen } = this;
    const corners = [[1 - x, y], [x, 1 - y]];
    const [left] = corners.sort((a, b) => this.project([...a, 0])[0] - this.project([...b, 0])[0]);
    const edges = [(s) => [s, 1 - y, 0], (s) => [1 - x, s, 0], (s) => [...left, s]];
    Object.assign(pen, { fillStyle: ink, font: "11px system-ui, sans-serif", textBaseline: "middle" });
    const written = [];
    this.axes.forEach(({ scale, title }, i) => {
      const [[x0, y0], [x1, y1]] = [0, 1].map((share) => this.project(edges[i](share)));
      const angle = i === 2 ? -Math.PI / 2 : Math.atan((y1 - y0) / (x1 - x0));
      const outward = i === 2 ? [-1, 0] : [-Math.sin(angle), Math.cos(angle)];
      const texts = ticks[i].map((tick) => number(tick, 6));
      const widest = Math.max(...texts.map((text) => pen.measureText(text).width));
      const half = (Math.abs(outward[0]) * widest) / 2 + 6 * Math.abs(outward[1]);
      const write = (text, share, distance, turn = 0) => {
        const u = x0 + share * (x1 - x0) + distance * outward[0];
        const v = y0 + share * (y1 - y0) + distance * outward[1];
        const collides = ([a, b]) => Math.abs(a - u) < widest + 4 && Math.abs(b - v) < 11;
        if (text !== title && written.some(collides)) return;
        written.push([u, v]);
        pen.save();
        pen.translate(u, v);
        pen.rotate(turn);
        pen.fillText(text, 0, 0);
        pen.restore();
      };
      pen.textAlign = "center";
      texts.forEach((text, k) => write(text, scale.share(ticks[i][k]), half + 6));
      write(title, 0.5, 2 * half + 18, angle);
    });
  }
}

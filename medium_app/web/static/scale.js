// A linear or logarithmic axis, between data and shares from 0 to 1.

export class Scale {
  constructor(low, high, log = false) {
    Object.assign(this, { low, high, log });
    [this.start, this.end] = [low, high].map((value) => this.warp(value));
  }

  /** Around `values`. `choice` is "linear" or "log"; otherwise their spread decides. */
  static around(values, choice, margin = 0.04) {
    let finite = values.filter(Number.isFinite);
    if (choice === "log" && finite.some((value) => value > 0)) finite = finite.filter((v) => v > 0);
    const sorted = Float64Array.from(finite).sort();
    const [low, middle, high] = [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)];
    const spiked = high > 12 * middle && high > 30 * low;
    const log = low > 0 && (choice === "log" || (choice !== "linear" && spiked));
    if (high - low > 1e-12 * Math.abs(high)) return new Scale(low, high, log).part(-margin, 1 + margin);
    const room = Math.abs(low) / 10 || 1;
    return new Scale(low - room, high + room, log);
  }

  warp(value) {
    return this.log ? Math.log10(value) : value;
  }

  share(value) {
    return value === null ? NaN : (this.warp(value) - this.start) / (this.end - this.start);
  }

  value(share) {
    const warped = this.start + share * (this.end - this.start);
    return this.log ? 10 ** warped : warped;
  }

  part(from, to) {
    return new Scale(this.value(from), this.value(to), this.log);
  }

  /** Widened, if need be, to hold these values with a margin. */
  holding(values) {
    const shares = values.map((value) => this.share(value)).filter(Number.isFinite);
    const [least, most] = [Math.min(...shares), Math.max(...shares)];
    return this.part(least < 0 ? least - 0.08 : 0, most > 1 ? most + 0.08 : 1);
  }

  /** At most about `count` round values. */
  ticks(count) {
    const decades = this.end - this.start;
    const inside = (value) => Math.abs(this.share(value) - 0.5) <= 0.5 + 1e-9;
    if (this.log && decades > 1) {
      const every = Math.ceil(decades / count);
      const leading = 3 * decades <= count ? [1, 2, 5] : [1];
      const found = [];
      for (let power = Math.floor(this.start / every) * every; power <= this.end; power += every)
        found.push(...leading.map((digit) => Number(`${digit}e${power}`)));
      return found.filter(inside);
    }
    const rough = (this.high - this.low) / count;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
    const first = Math.ceil(this.low / step - 1e-9);
    return Array.from({ length: count + 1 }, (_, i) => (first + i) * step).filter(inside);
  }
}

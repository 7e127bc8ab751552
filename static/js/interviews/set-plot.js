// A plot of fuzzy sets whose corners can be dragged, or moved with the arrow keys.

import { asTrapezoid, gaps, grips, isDrawable, membership, moved, outline } from "./fuzzy-sets.js";

const REACH_PX = 18;
const KEY_PAUSE_MS = 600;
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e9, End: 1e9 };

export function tidy(number) {
  return Number(number.toPrecision(10));
}

/** 1, 2 or 5 times a power of ten, and no less than `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => power * factor >= least * 0.999);
}

function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

function shape(tag, attributes, text = "") {
  const node = setAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  node.textContent = text;
  return node;
}

function colourOf(index) {
  return `--colour: var(--series-${index % 8})`;
}

/** Each label takes the first line that has room for it, if any has. */
function onTwoLines(labels, gap) {
  const lines = [[], []];
  const apart = (a, b) => Math.abs(a.x - b.x) > a.half + b.half + gap;
  for (const label of labels) lines.find((line) => line.every((other) => apart(label, other)))?.push(label);
  return lines;
}

export class SetPlot {
  selected = 0;
  #model;
  #dragged;
  #pause;

  /** `onMove(set, numbers)` must lead to `show`; `onRelease(set)` follows when the move is over. */
  constructor(svg, { onMove, onRelease = () => {} }) {
    Object.assign(this, { svg, onMove, onRelease, picture: shape("g", { "aria-hidden": true }), handles: shape("g", {}) });
    svg.replaceChildren(this.picture, this.handles);
    new ResizeObserver(() => this.#model && this.show(this.#model)).observe(svg);
    svg.addEventListener("pointerdown", (event) => this.#press(event));
    svg.addEventListener("pointermove", (event) => this.#drag(event));
    svg.addEventListener("lostpointercapture", () => this.#release());
    svg.addEventListener("keydown", (event) => this.#key(event));
    svg.addEventListener("focusin", ({ target }) => target.grip && this.select(target.grip.set));
  }

  /** Each of `sets` is `{name, form, numbers, labels}`; `probe` is a value to read them at. */
  show(model) {
    this.#model = model;
    const { width, height } = this.svg.getBoundingClientRect();
    if (!width || !(model.high > model.low)) return;
    const em = parseFloat(getComputedStyle(this.svg).fontSize);
    this.box = { left: 5.6 * em, right: width - 1.8 * em, top: 3.4 * em, bottom: height - 3.6 * em, em };
    this.step = roundStep((model.high - model.low) / 160);
    const drawn = model.sets.map((set, index) => ({ ...set, index })).filter(isDrawable);
    this.picture.replaceChildren(...this.#axes(), ...this.#gaps(drawn), this.#curves(drawn), ...this.#names(drawn), ...this.#probe(drawn));
    this.#placeHandles(model.editable ? drawn : []);
  }

  select(index) {
    if (this.selected === index) return;
    this.selected = index;
    this.show(this.#model);
  }

  #x(value) {
    const { low, high } = this.#model;
    return this.box.left + ((value - low) / (high - low)) * (this.box.right - this.box.left);
  }

  #y(degree) {
    return this.box.bottom - degree * (this.box.bottom - this.box.top);
  }

  #within(value) {
    return Math.min(Math.max(value, this.#model.low), this.#model.high);
  }

  *#axes() {
    const { low, high, axis, unit } = this.#model;
    const { left, right, bottom, em } = this.box;
    for (const [degree, word] of [[0, "not at all"], [0.5, "half"], [1, "fully"]]) {
      const y = this.#y(degree);
      yield shape("line", { class: degree ? "grid" : "axis", x1: left, x2: right, y1: y, y2: y });
      yield shape("text", { x: left - 1.2 * em, y: y + 0.35 * em, "text-anchor": "end" }, word);
    }
    const step = roundStep(((high - low) * 5 * em) / (right - left));
    for (let tick = Math.ceil(low / step - 1e-9); tick * step <= high + step * 1e-9; tick++) {
      const x = this.#x(tick * step);
      const label = tidy(tick * step + 0).toLocaleString("en-GB", { maximumSignificantDigits: 10 });
      yield shape("line", { class: "axis", x1: x, x2: x, y1: bottom, y2: bottom + 5 });
      yield shape("text", { x, y: bottom + 1.6 * em, "text-anchor": "middle" }, label);
    }
    yield shape("text", { class: "axis-title", x: (left + right) / 2, y: bottom + 3.2 * em }, unit ? `${axis} (${unit})` : axis);
  }

  *#gaps(drawn) {
    const { low, high, showGaps, sets } = this.#model;
    const { top, bottom, em } = this.box;
    if (!showGaps || drawn.length < sets.length) return;
    for (const [start, end] of gaps(drawn, low, high)) {
      const [x, width] = [this.#x(start), this.#x(end) - this.#x(start)];
      yield shape("rect", { class: "gap", x, width, y: top, height: bottom - top });
      if (width > 4.5 * em) yield shape("text", { class: "gap-name", x: x + width / 2, y: this.#y(0.6) }, "no word");
    }
  }

  #curves(drawn) {
    const { low, high, editable } = this.#model;
    // An inner <svg> clips what reaches beyond the range.
    const [x, width] = [this.box.left - 2, this.box.right - this.box.left + 4];
    const height = this.box.bottom + 2;
    const frame = shape("svg", { x, width, height, viewBox: `${x} 0 ${width} ${height}` });
    for (const set of drawn) {
      const points = outline(set, low, high).map(([value, degree]) => `${this.#x(value)},${this.#y(degree)}`);
      const state = editable && set.index === this.selected ? "curve selected" : "curve";
      frame.append(shape("polyline", { class: state, points: points.join(" "), style: colourOf(set.index), "data-set": set.index }));
    }
    return frame;
  }

  *#names(drawn) {
    const { left, right, top, em } = this.box;
    const middleOf = (set) => this.#x(this.#within((asTrapezoid(set)[1] + asTrapezoid(set)[2]) / 2));
    const labels = drawn.toSorted((a, b) => middleOf(a) - middleOf(b)).map(({ index, ...set }) => {
      const name = set.name.length > 28 ? `${set.name.slice(0, 27)}…` : set.name;
      const half = 0.32 * em * name.length;
      return { index, name, half, x: Math.min(Math.max(middleOf(set), left - em + half), right + em - half) };
    });
    let lines = onTwoLines(labels, 0.5 * em);
    // Where they do not all fit, the one being worked on must.
    const selected = labels.find(({ index }) => index === this.selected);
    if (selected && !lines.flat().includes(selected)) lines = onTwoLines(new Set([selected, ...labels]), 0.5 * em);
    for (const [line, placed] of lines.entries()) {
      for (const { index, name, x } of placed) {
        yield shape("text", { class: "set-name", x, y: top - (1 + 1.3 * line) * em, "data-set": index }, name);
      }
    }
  }

  *#probe(drawn) {
    const { probe } = this.#model;
    if (probe === undefined) return;
    const x = this.#x(probe);
    yield shape("line", { class: "probe", x1: x, x2: x, y1: this.box.top, y2: this.box.bottom });
    for (const set of drawn) {
      yield shape("circle", { class: "reading", cx: x, cy: this.#y(membership(set, probe)), r: 6, style: colourOf(set.index) });
    }
  }

  // The handles are reused rather than made anew, because one of them may have the focus.
  #placeHandles(drawn) {
    const { low, high, axis } = this.#model;
    const all = drawn.flatMap((set) => grips(set, high).map(([value, degree], index) => ({ set, index, value, degree })));
    while (this.handles.children.length > all.length) this.handles.lastChild.remove();
    all.forEach(({ set, index, value, degree }, at) => {
      const handle = this.handles.children[at] ?? this.handles.appendChild(shape("circle", { role: "slider", tabindex: 0 }));
      const isSelected = set.index === this.selected;
      const [cx, cy] = [this.#x(this.#within(value)), this.#y(degree)];
      handle.grip = { set: set.index, index, value, cx, cy };
      setAttributes(handle, {
        class: isSelected ? "handle selected" : "handle",
        cx,
        cy,
        r: isSelected ? 8 : 4,
        style: colourOf(set.index),
        "aria-label": `${axis}: ${set.name}, ${set.labels[index].toLowerCase()}`,
        "aria-valuemin": low,
        "aria-valuemax": high,
        "aria-valuenow": value,
      });
    });
  }

  #pointerAt({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  // Neighbours' corners often coincide, and then the selected set's is meant.
  #press(event) {
    const [x, y] = this.#pointerAt(event);
    const distance = ({ grip }) => Math.hypot(grip.cx - x, grip.cy - y) - (grip.set === this.selected ? 4 : 0);
    const [nearest] = [...this.handles.children].sort((a, b) => distance(a) - distance(b));
    if (nearest && distance(nearest) < REACH_PX) {
      event.preventDefault();
      this.#dragged = nearest.grip;
      this.svg.setPointerCapture(event.pointerId);
      nearest.focus({ preventScroll: true });
    } else if (event.target.dataset.set) {
      this.select(Number(event.target.dataset.set));
    }
  }

  #drag(event) {
    if (!this.#dragged) return;
    const { low, high } = this.#model;
    const share = (this.#pointerAt(event)[0] - this.box.left) / (this.box.right - this.box.left);
    this.#move(this.#dragged, low + share * (high - low));
  }

  #release() {
    if (this.#dragged) this.onRelease(this.#dragged.set);
    this.#dragged = undefined;
  }

  #key(event) {
    const { grip } = event.target;
    if (!grip || !(event.key in KEY_STEPS)) return;
    event.preventDefault();
    this.#move(grip, grip.value + KEY_STEPS[event.key] * this.step);
    if (this.#pause?.set === grip.set) clearTimeout(this.#pause.timer);
    this.#pause = { set: grip.set, timer: setTimeout(() => this.onRelease(grip.set), KEY_PAUSE_MS) };
  }

  #move({ set, index }, value) {
    const snapped = this.#within(Math.round(value / this.step) * this.step);
    this.onMove(set, moved(this.#model.sets[set], index, snapped, this.step).map(tidy));
  }
}

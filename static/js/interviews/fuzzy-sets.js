// The geometry of a fuzzy set, `{form, numbers}`, for plots that must follow the hand at once.

export function membership({ form, numbers }, x) {
  if (form === "gaussian") return Math.exp(-0.5 * ((x - numbers[0]) / numbers[1]) ** 2);
  const [start, from, to, end] = asTrapezoid({ form, numbers });
  if (x < start || x > end) return 0;
  if (x < from) return (x - start) / (from - start);
  return x > to ? (end - x) / (end - to) : 1;
}

export function isDrawable({ form, numbers }) {
  if (form === "linear" || !numbers.every(Number.isFinite)) return false;
  if (form === "gaussian") return numbers[1] > 0;
  return numbers.every((number, index) => !index || numbers[index - 1] <= number);
}

export function asTrapezoid({ form, numbers: [a, b, c, d] }) {
  if (form === "trapezoid") return [a, b, c, d];
  if (form === "triangle") return [a, b, b, c];
  return form === "gaussian" ? [a - 2 * b, a, a, a + 2 * b] : [a, a, a, a];
}

/** Numbers that give much the same set in another form. A set with no width gets `width`. */
export function converted(set, form, width) {
  let [start, from, to, end] = asTrapezoid(set);
  const middle = (from + to) / 2;
  if (start === end) [start, end] = [start - width / 2, end + width / 2];
  const numbers = {
    trapezoid: [start, from, to, end],
    triangle: [start, middle, end],
    gaussian: [middle, Math.max(middle - start, end - middle) / 2],
  };
  return numbers[form] ?? [middle];
}

/** The points [x, membership] of its outline, from the axis and back to it. */
export function outline(set, low, high) {
  if (set.form !== "gaussian") return asTrapezoid(set).map((x, index) => [x, index === 1 || index === 2 ? 1 : 0]);
  const [mean, sd] = set.numbers;
  const [start, end] = [Math.max(low, mean - 4 * sd), Math.min(high, mean + 4 * sd)];
  const xs = Array.from({ length: 81 }, (_, step) => start + ((end - start) * step) / 80);
  return [[start, 0], ...xs.map((x) => [x, membership(set, x)]), [end, 0]];
}

/** Where each of its numbers can be taken hold of, as [x, membership]. */
export function grips({ form, numbers }, high) {
  if (form === "gaussian") {
    const [mean, sd] = numbers;
    return [[mean, 1], [mean + sd > high ? mean - sd : mean + sd, Math.exp(-0.5)]];
  }
  const isFoot = (index) => numbers.length > 1 && (index === 0 || index === numbers.length - 1);
  return numbers.map((x, index) => [x, isFoot(index) ? 0 : 1]);
}

/** Its numbers once grip `index` is at `x`. A corner pushes along the ones that it meets. */
export function moved({ form, numbers }, index, x, step) {
  if (form === "gaussian") return index ? [numbers[0], Math.max(step, Math.abs(x - numbers[0]))] : [x, numbers[1]];
  return numbers.map((number, at) => (at < index ? Math.min(number, x) : at > index ? Math.max(number, x) : x));
}

/** The stretches of the range that no set describes. */
export function gaps(sets, low, high) {
  if (sets.some((set) => set.form === "gaussian")) return [];
  const found = [];
  let reached = low;
  for (const [start, , , end] of [...sets.map(asTrapezoid).sort((a, b) => a[0] - b[0]), [high, high, high, high]]) {
    if (Math.min(start, high) > reached) found.push([reached, Math.min(start, high)]);
    reached = Math.max(reached, end);
  }
  return found;
}

// Ties each set editor's plot to its boxes. The boxes hold the answer; the plot reads and fills them.

import { converted, isDrawable } from "./fuzzy-sets.js";
import { SetPlot, tidy } from "./set-plot.js";

const plots = new WeakMap(); // by their <svg>

function linesOf(editor) {
  return [...editor.querySelectorAll(".set-line")];
}

function shapeOf(line) {
  return line.querySelector(".shape");
}

// Enough for the plot to follow. Text such as "3 years" waits for the server to read it.
function numberIn(box) {
  const text = box.value.replace(/\s/g, "").replace("−", "-");
  return text ? Number(text.replace(/,(?=\d{3}(?!\d))/g, "").replace(",", ".")) : NaN;
}

function setIn(shape, form = shape.querySelector("select").value) {
  const labels = JSON.parse(shape.dataset.forms)[form][1];
  const numbers = [...shape.querySelectorAll("input")].slice(0, labels.length).map(numberIn);
  return { form, labels, numbers };
}

function labelBoxes(shape) {
  const { form, labels } = setIn(shape);
  shape.dataset.form = form;
  shape.querySelectorAll(".corner").forEach((corner, index) => {
    corner.hidden = index >= labels.length;
    corner.querySelector("span").textContent = labels[index] ?? "";
  });
}

function putNumbers(shape, numbers) {
  shape.querySelectorAll("input").forEach((box, index) => (box.value = numbers[index] ?? 0));
}

function plotOf(editor) {
  const svg = editor.querySelector("svg.set-plot");
  const shapeAt = (index) => shapeOf(linesOf(svg.closest(".set-editor"))[index]);
  if (!plots.has(svg)) {
    const onMove = (index, numbers) => {
      putNumbers(shapeAt(index), numbers);
      shapeAt(index).querySelector("input").dispatchEvent(new Event("input", { bubbles: true }));
    };
    const onRelease = (index) => shapeAt(index).closest(".answer").dispatchEvent(new Event("answer-given", { bubbles: true }));
    plots.set(svg, new SetPlot(svg, { onMove, onRelease }));
  }
  return plots.get(svg);
}

function draw(editor) {
  const { low, high, axis, unit } = editor.dataset;
  const sets = linesOf(editor).map((line) => ({ name: line.querySelector("input").value, ...setIn(shapeOf(line)) }));
  const editable = !editor.querySelector("select:disabled");
  plotOf(editor).show({ low: Number(low), high: Number(high), axis, unit, sets, editable, showGaps: "gaps" in editor.dataset });
}

export function drawSetEditors() {
  document.querySelectorAll(".shape").forEach(labelBoxes);
  document.querySelectorAll(".set-editor").forEach(draw);
}

function changeForm(shape, editor) {
  const before = setIn(shape, shape.dataset.form);
  const width = editor ? (editor.dataset.high - editor.dataset.low) / 5 : 0;
  if (isDrawable(before)) putNumbers(shape, converted(before, setIn(shape).form, width).map(tidy));
  labelBoxes(shape);
}

// In the capture phase, so that the boxes are right by the time that the answer is read.
document.addEventListener(
  "input",
  ({ target }) => {
    const editor = target.closest(".set-editor");
    if (target.matches(".shape select")) changeForm(target.closest(".shape"), editor);
    if (editor) draw(editor);
  },
  true,
);

document.addEventListener("focusin", ({ target }) => {
  const line = target.closest(".set-line");
  const editor = line?.closest(".set-editor");
  if (editor) plotOf(editor).select(linesOf(editor).indexOf(line));
});

document.addEventListener("page-refreshed", drawSetEditors);

// The primer's playground. Nothing in it is saved.

import { membership } from "./fuzzy-sets.js";
import { SetPlot } from "./set-plot.js";

const LABELS = ["Starts", "Fits from", "Fits to", "Ends"];
const RANGE = { low: 20, high: 100, axis: "Temperature of the bearing", unit: "°C" };
const YEARS = [6, 2];

const lesson = document.getElementById("lesson");
const slider = lesson.querySelector("input[type=range]");
const words = (cool, hot) => [
  { name: "Cool", form: "trapezoid", numbers: cool, labels: LABELS },
  { name: "Hot", form: "trapezoid", numbers: hot, labels: LABELS },
];
const sharp = words([20, 20, 59.99, 59.99], [60, 60, 100, 100]);
const gradual = words([20, 20, 35, 85], [35, 85, 100, 100]);

const plot = new SetPlot(lesson.querySelector("svg.set-plot"), {
  onMove(index, numbers) {
    gradual[index].numbers = numbers;
    show();
  },
});

function say(name, text) {
  for (const output of lesson.querySelectorAll(`[data-says=${name}]`)) output.textContent = text;
}

function show() {
  const step = lesson.querySelector("[name=lesson-step]:checked").value;
  const sets = step === "sharp" ? sharp : gradual;
  const probe = slider.valueAsNumber;
  const [cool, hot] = sets.map((set) => membership(set, probe));
  for (const panel of lesson.querySelectorAll("[data-step]")) panel.hidden = !panel.dataset.step.includes(step);
  plot.show({ ...RANGE, sets, probe, editable: step === "shape" || step === "rules", showGaps: step !== "sharp" });
  say("temperature", `${probe} °C`);
  say("cool", `${Math.round(100 * cool)} %`);
  say("hot", `${Math.round(100 * hot)} %`);
  const life = (cool * YEARS[0] + hot * YEARS[1]) / (cool + hot);
  say("life", Number.isNaN(life) ? "unknown: no word fits" : `about ${Number(life.toFixed(1))} years`);
}

lesson.addEventListener("input", show);
lesson.addEventListener("click", ({ target }) => {
  const next = target.closest("[data-next]")?.dataset.next;
  if (!next) return;
  const choice = lesson.querySelector(`[name=lesson-step][value=${next}]`);
  choice.click();
  choice.focus();
});
show();

// An interview page: when an answer counts as given, and how a link finds its field.

import { boxesOf, isTick } from "./controls.js";
import { act, give, isHeld, note, refresh, resume, submitOnceSaved } from "./saving.js";
import { drawSetEditors } from "./set-editor.js";

// The expert's words run to sentences, so they are saved in the pauses too.
const PAUSE_MS = 2000;
let pause;

document.addEventListener("input", ({ target }) => {
  const answer = target.closest(".answer");
  if (!answer || target.closest(".problem")) return;
  // Odds in the box beside a list would outweigh the word just chosen from it.
  if (target.matches(".odds-answer > select")) boxesOf(answer)[1].value = "";
  note(answer);
  clearTimeout(pause);
  if (isTick(target) || target.matches("select")) give(answer);
  else if (target.matches("textarea")) pause = setTimeout(() => give(answer), PAUSE_MS);
});

// An answer of several boxes is given only when the last of them is left.
document.addEventListener("focusout", ({ target, relatedTarget }) => {
  const answer = target.closest(".answer");
  if (answer && !boxesOf(answer).includes(relatedTarget)) give(answer);
});

document.addEventListener("answer-given", ({ target }) => give(target));

document.addEventListener("keydown", ({ key, target, isComposing }) => {
  const answer = key === "Enter" && !isComposing && target.matches("input") && target.closest(".answer");
  if (!answer || target.closest(".problem")) return;
  if (isHeld(answer)) note(answer);
  give(answer);
});

// The second click of a double-click must not press again, nor press what has moved under it.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("form.action button, #confirmation button")) event.preventDefault();
});

document.addEventListener(
  "submit",
  (event) => {
    if (event.target.id === "start-run") submitOnceSaved(event);
    if (!event.target.matches("form.action")) return;
    event.preventDefault();
    act(event.target);
  },
  true,
);

// Another tab or person may have changed the study while this page was out of sight.
document.addEventListener("visibilitychange", () => document.hidden || refresh());
window.addEventListener("focus", refresh);
window.addEventListener("online", refresh);
window.addEventListener("pageshow", ({ persisted }) => persisted && refresh());

/** The address ends in a place in the study file: go to its field, or to the nearest one. */
function goToLocation() {
  const steps = location.hash.slice(1).split(".");
  const places = [...document.querySelectorAll("[data-location]")];
  for (; steps[0]; steps.pop()) {
    const wanted = steps.join(".");
    const place =
      document.querySelector(`.answer[id="${CSS.escape(wanted)}"]`) ??
      places.find((one) => one.dataset.location === wanted) ??
      places.find((one) => one.dataset.location.startsWith(`${wanted}.`));
    if (!place) continue;
    for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    place.scrollIntoView({ block: "center" });
    boxesOf(place)[0]?.focus({ preventScroll: true });
    place.animate({ backgroundColor: ["#fdf3dc", "transparent"], boxShadow: ["0 0 0 8px #fdf3dc", "none"] }, 2500);
    return;
  }
}

window.addEventListener("hashchange", goToLocation);
document.addEventListener("click", ({ target }) => {
  if (target.closest("a")?.href === location.href) setTimeout(goToLocation);
});

resume();
drawSetEditors();
goToLocation();

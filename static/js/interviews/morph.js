// Brings the page up to date round the analyst: the focus, and whatever is being typed, stay.

import { Idiomorph } from "../../vendor/idiomorph/idiomorph.esm.js";

const LONGEST_CLICK_MS = 600;
let released = Promise.resolve();

// Were the page to shift between press and release, the click would land on something else.
document.addEventListener("pointerdown", () => {
  released = new Promise((resolve) => {
    document.addEventListener("pointerup", () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_CLICK_MS);
  });
});

/** `isUnsaved(element)` tells which answers and forms hold something that must stay as it is. */
export async function morph(root, fresh, isUnsaved) {
  await released;
  const focused = document.activeElement;
  const inHand = focused.closest(".answer");
  const unchanged = inHand && fresh.querySelector(`#${CSS.escape(inHand.id)}`)?.dataset.stamp === inHand.dataset.stamp;
  const chosen = [...root.querySelectorAll("form.action select")].map((select) => [select, select.value]);
  const charts = [];

  function beforeNodeMorphed(node, next) {
    if (!(node instanceof Element)) return true;
    if (node.matches("[data-keep]") || isUnsaved(node)) return false;
    if (node.matches("form.action input")) {
      node.placeholder = next.placeholder;
      return false;
    }
    // The server tidies text, and must not do so under the cursor.
    if (unchanged && inHand.contains(node) && node.matches("input, textarea")) return false;
    if (!node.matches("figure.chart")) return true;
    if (figureOf(node) !== figureOf(next)) charts.push([node, next.cloneNode(true)]);
    return false;
  }

  const beforeAttributeUpdated = (name, node) => !(name === "open" && node.matches("details"));
  Idiomorph.morph(root, fresh, { callbacks: { beforeNodeMorphed, beforeAttributeUpdated } });

  for (const [old, next] of charts) old.replaceWith(next);
  for (const [select, value] of chosen) {
    if ([...select.options].some((option) => option.value === value)) select.value = value;
  }
  if (focused.isConnected && document.activeElement !== focused) focused.focus({ preventScroll: true });
  window.htmx.process(root);
}

function figureOf(chart) {
  return chart.querySelector(".chart-plot")?.dataset.figure;
}

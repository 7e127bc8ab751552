// A form[data-live] shows what its address answers for its controls' values. It asks again when
// a control moves or the study changes, but only while it is in sight.

import { Idiomorph } from "../../vendor/idiomorph/idiomorph.esm.js";

const PATIENCE_MS = 60_000;
const RETRY_MS = 4000;
const followed = new WeakSet();

/** With `handsOff`, the controls have moved since the question, and stay as they are. */
function show(content, html, handsOff) {
  const charts = [];
  function beforeNodeMorphed(node, next) {
    if (!(node instanceof Element)) return true;
    if (handsOff && node.matches("input, select, [data-reading]")) return false;
    if (!node.matches("figure.chart")) return true;
    charts.push([node, next.cloneNode(true)]);
    return false;
  }
  Idiomorph.morph(content, html, { morphStyle: "innerHTML", callbacks: { beforeNodeMorphed } });
  for (const [old, next] of charts) old.replaceWith(next);
}

function follow(panel) {
  if (followed.has(panel)) return;
  followed.add(panel);
  const failure = panel.querySelector("[data-live-failure]");
  let stale = true;
  let inSight = false;
  let busy = false;

  async function update() {
    const query = new URLSearchParams(new FormData(panel));
    const response = await fetch(`${panel.dataset.live}?${query}`, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (!response.ok || response.redirected) throw new Error(response.statusText);
    const html = await response.text();
    show(panel.querySelector("[data-live-content]"), html, stale);
  }

  async function catchUp() {
    if (busy) return;
    busy = true;
    try {
      while (stale && inSight && panel.isConnected) {
        stale = false;
        await update();
        failure.hidden = true;
      }
    } catch {
      stale = true;
      failure.hidden = false;
      setTimeout(catchUp, RETRY_MS);
    }
    busy = false;
  }

  function outdate() {
    stale = true;
    catchUp();
  }

  panel.addEventListener("submit", (event) => event.preventDefault());
  panel.addEventListener("input", ({ target }) => {
    const reading = target.closest(".slider")?.querySelector("[data-reading]");
    if (reading) reading.textContent = target.value;
    outdate();
  });
  document.body.addEventListener("study-changed", outdate);
  const watch = (entries) => {
    inSight = entries.at(-1).isIntersecting;
    catchUp();
  };
  new IntersectionObserver(watch, { rootMargin: "300px" }).observe(panel);
}

const followAll = () => document.querySelectorAll("form[data-live]").forEach(follow);
document.addEventListener("page-refreshed", followAll);
followAll();

// Draws every {% chart %} on the page, whenever and however it arrives.
// A chart swapped for one with the same id takes over its plot, so it changes without flicker.

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
const PAPER_WIDTH = 660;
const PHONE_WIDTH = 480;
const PHONE_LABEL = 22;
const PHONE_TICKS = 4;
const LEGEND_ROW_HEIGHT = 19;

const plots = new Map(); // by the id of their <figure>
let library;

function loadPlotly() {
  library ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = document.querySelector("script[data-plotly]").dataset.plotly;
    script.addEventListener("load", () => resolve(window.Plotly));
    script.addEventListener("error", (error) => {
      library = undefined;
      reject(error);
    });
    document.head.append(script);
  });
  return Promise.all([library, document.fonts.ready]).then(([Plotly]) => Plotly);
}

function announce(plot, name, detail) {
  plot.closest("figure")?.dispatchEvent(new CustomEvent(name, { bubbles: true, detail }));
}

// On a phone each legend entry takes a row, which must not come out of the plot's own height.
function heightFor({ data, layout }, width) {
  if (width >= PHONE_WIDTH || !layout.showlegend) return layout.height;
  const entries = [...data, ...(layout.shapes ?? [])].filter((item) => item.showlegend);
  return layout.height + LEGEND_ROW_HEIGHT * Math.max(0, entries.length - 2);
}

// Long names beside horizontal bars would leave a phone no room for the bars.
function inTwoLines(label) {
  const letters = label.match(/&#?\w+;|./gu) ?? [];
  if (letters.length <= PHONE_LABEL) return label;
  const space = letters.lastIndexOf(" ", PHONE_LABEL);
  const first = letters.splice(0, space > 0 ? space + 1 : PHONE_LABEL);
  if (letters.length > PHONE_LABEL) letters.splice(PHONE_LABEL - 1, Infinity, "…");
  return `${first.join("").trim()}<br>${letters.join("")}`;
}

async function draw(plot) {
  const Plotly = await loadPlotly();
  const width = plot.clientWidth;
  if (!plot.isConnected || !width) return; // hidden: the resize observer calls again
  const figure = JSON.parse(plot.parentElement.dataset.figure);
  const layout = { ...figure.layout, width, height: heightFor(figure, width) };
  if (width < PHONE_WIDTH) {
    layout.yaxis.ticktext &&= layout.yaxis.ticktext.map(inTwoLines);
    if (layout.xaxis.type === "linear") layout.xaxis.nticks = PHONE_TICKS;
  }
  const isNew = !plot.drawnWidth;
  plot.drawnWidth = width;
  await Plotly.react(plot, figure.data, layout, CONFIG);
  if (isNew) {
    plot.on("plotly_click", ({ points: [point] }) =>
      announce(plot, "chart:click", { x: point.x, y: point.y, name: point.data.name }),
    );
  }
  plot.closest("figure")?.setAttribute("data-drawn", "");
  announce(plot, "chart:drawn");
}

const resizes = new ResizeObserver((entries) => {
  for (const { target: plot } of entries) {
    if (plot.clientWidth !== plot.drawnWidth) requestAnimationFrame(() => draw(plot));
  }
});

function adopt(holder) {
  const figure = holder.closest("figure");
  const earlier = plots.get(figure.id);
  if (earlier && !earlier.isConnected) {
    const numbers = figure.querySelector("details");
    if (numbers && earlier.closest("figure")?.querySelector("details[open]")) numbers.open = true;
    holder.append(earlier);
    draw(earlier);
    return;
  }
  const plot = holder.appendChild(document.createElement("div"));
  plots.set(figure.id && !earlier ? figure.id : Symbol(), plot);
  resizes.observe(plot); // which draws it for the first time
}

function refresh() {
  if (document.querySelector("[data-expects-charts]")) loadPlotly();
  document.querySelectorAll(".chart-plot:empty").forEach(adopt);
  for (const [id, plot] of plots) {
    if (plot.isConnected) continue;
    resizes.unobserve(plot);
    window.Plotly?.purge(plot);
    plots.delete(id);
  }
}

// The browser lays a page out for paper without running observers.
window.addEventListener("beforeprint", () => {
  for (const plot of plots.values()) {
    if (plot.drawnWidth > PAPER_WIDTH) window.Plotly.relayout(plot, { width: PAPER_WIDTH });
  }
});
window.addEventListener("afterprint", () => plots.forEach(draw));

new MutationObserver(refresh).observe(document.body, { childList: true, subtree: true });
refresh();

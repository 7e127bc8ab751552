// A click on a curve picks the nearest interval in the list, which then updates the page.

const select = document.getElementById("picked-interval");

function pick({ detail: { x } }) {
  const distance = (option) => Math.abs(Number(option.dataset.x) - x);
  const intervals = [...select.options].filter((option) => !Number.isNaN(distance(option)));
  select.value = intervals.sort((a, b) => distance(a) - distance(b))[0].value;
  select.dispatchEvent(new Event("change", { bubbles: true }));
}

document.getElementById("picked").addEventListener("chart:click", pick);
document.getElementById("decision-curve").addEventListener("chart:click", (event) => {
  pick(event);
  document.getElementById("interval").scrollIntoView();
});

// Small behaviours that any page may use, attached by delegation so that they survive swaps.

// A download leaves the page in place, so a submitted form must come back to life by itself.
const RESUBMIT_AFTER_MS = 4000;

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || !form.matches('[method="post" i]:not([data-repeatable])')) return;
  if ("submitting" in form.dataset) {
    event.preventDefault();
    return;
  }
  form.dataset.submitting = "";
  setTimeout(() => delete form.dataset.submitting, RESUBMIT_AFTER_MS);
});

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submit-on-change]")) event.target.form.requestSubmit();
});

async function copy(button) {
  const source = document.querySelector(button.dataset.copy);
  source.select();
  // The clipboard API is missing where a team's server is reached over plain HTTP.
  if (navigator.clipboard) await navigator.clipboard.writeText(source.value);
  else document.execCommand("copy");
  if ("copied" in button.dataset) return;
  const label = [...button.childNodes];
  button.dataset.copied = "";
  button.replaceChildren("Copied");
  setTimeout(() => {
    button.replaceChildren(...label);
    delete button.dataset.copied;
  }, 1500);
}

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target) || target.closest("a")) menu.open = false;
  }
  if (target.closest("[data-print]")) window.print();
  if (target.closest("[data-copy]")) copy(target.closest("[data-copy]"));
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && document.querySelector("details.menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// A menu opens leftwards, unless that would take it off the screen.
document.addEventListener(
  "toggle",
  ({ target }) => {
    const items = target.matches(".menu[open]") && target.querySelector(".menu-items");
    if (items && items.getBoundingClientRect().left < 0) items.classList.add("from-left");
  },
  true,
);

// On a phone the tabs scroll sideways: start with the current one in view.
const tab = document.querySelector(".tabs [aria-current]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - window.innerWidth / 2 + tab.offsetWidth / 2;

// Keeps what is typed into a fault tree's panel until the server has saved it, so that a stray
// click, a dropped connection or an expired login loses nothing.

const form = document.querySelector("form[data-draft]");
const key = `fault-tree-draft ${form.dataset.draft}`;
const LAST_SENT = "fault-tree-draft-sent";

// The hidden stamp is kept too: an old draft still meets the check for others' changes.
const controls = [...form.elements].filter(({ name }) => name && name !== "csrfmiddlewaretoken");
const isTick = ({ type }) => type === "checkbox" || type === "radio";

function remember() {
  const sent = new FormData(form);
  sessionStorage.setItem(key, JSON.stringify(controls.map(({ name }) => [name, sent.get(name)])));
}

function restore(draft) {
  for (const control of controls) {
    const value = draft.get(control.name);
    if (isTick(control)) control.checked = control.value === value;
    else control.value = value ?? "";
  }
  form.querySelector("[data-draft-notice]").hidden = false;
}

if ("justSaved" in form.dataset) sessionStorage.removeItem(sessionStorage.getItem(LAST_SENT));
if ("rejected" in form.dataset) remember();
else if (sessionStorage.getItem(key)) restore(new Map(JSON.parse(sessionStorage.getItem(key))));

form.addEventListener("input", remember);
form.addEventListener("submit", () => sessionStorage.setItem(LAST_SENT, key));
form.querySelector("[data-discard]").addEventListener("click", () => sessionStorage.removeItem(key));

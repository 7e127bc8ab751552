// Saves each cell of an FMSA worksheet as it is typed. A change stays in the browser's storage
// until the server has it, and names the value it replaces, so that the server can spot a clash.

import { csrfToken } from "./requests.js";

const PAUSE_MS = 700;
const RETRY_MS = 3000;

const sheet = document.getElementById("worksheet");
const state = document.getElementById("saved-state");
const logInAgain = document.getElementById("log-in-again");
const PREFIX = sheet.dataset.drafts;

/** Unsaved changes by cell: {url, field, position, value, was, refused}. */
const drafts = new Map();
let sending = false;
let interrupted = false;
let timer;

const keyOf = ({ url, field }) => `${PREFIX}${url}${field}`;
const rowOf = ({ url }) => sheet.querySelector(`tbody[data-url="${url}"]`);
const cellOf = (draft) => rowOf(draft)?.querySelector(`[name="${draft.field}"]`);

function remember(draft) {
  drafts.set(keyOf(draft), draft);
  try {
    localStorage.setItem(keyOf(draft), JSON.stringify({ ...draft, refused: false }));
  } catch {
    // Storage is full or forbidden; the open page still holds the change.
  }
}

function forget(draft) {
  drafts.delete(keyOf(draft));
  localStorage.removeItem(keyOf(draft));
}

/** Why the server cannot save, if it said so. */
let outage = "";

function showState() {
  const refused = [...drafts.values()].find((draft) => draft.refused);
  let [tone, text] = ["success", "Saved"];
  if (refused) [tone, text] = ["danger", `Not saved: see row ${refused.position}`];
  else if (interrupted && drafts.size) [tone, text] = ["warning", `${outage} Not saved yet: trying again`.trim()];
  else if (drafts.size) [tone, text] = ["neutral", "Saving…"];
  state.className = `badge ${tone}`;
  state.textContent = text;
}

function clearProblem(draft) {
  cellOf(draft)?.removeAttribute("aria-invalid");
  rowOf(draft)?.querySelector(`[data-problem="${draft.field}"]`)?.remove();
}

function refuse(draft, message, remedies = {}) {
  draft.refused = true;
  const row = rowOf(draft);
  if (!row) return;
  clearProblem(draft);
  cellOf(draft).setAttribute("aria-invalid", "true");
  const line = row.insertRow();
  line.className = "cell-problem";
  line.dataset.problem = draft.field;
  const place = line.insertCell();
  place.colSpan = row.rows[0].cells.length;
  const alert = Object.assign(document.createElement("span"), { role: "alert" });
  place.append(alert);
  alert.textContent = message;
  for (const [label, remedy] of Object.entries(remedies)) {
    const button = Object.assign(document.createElement("button"), { className: "small" });
    button.textContent = label;
    button.addEventListener("click", () => {
      clearProblem(draft);
      remedy();
      cellOf(draft).focus();
      send();
    });
    place.append(button);
  }
}

function discard(draft, value) {
  forget(draft);
  cellOf(draft).value = cellOf(draft).defaultValue = value;
}

function accept(draft, sent, { stored, ...scores }) {
  draft.was = stored;
  if (draft.value === sent) forget(draft);
  else remember(draft);
  const cell = cellOf(draft);
  if (!cell) return;
  cell.defaultValue = stored; // leaves what was typed in place
  for (const [name, text] of Object.entries(scores)) {
    rowOf(draft).querySelector(`[data-score="${name}"]`).textContent = text;
  }
}

async function save(draft) {
  const { field, value, was } = draft;
  const response = await fetch(draft.url, {
    method: "POST",
    headers: { "X-CSRFToken": csrfToken() },
    body: new URLSearchParams({ field, value, was }),
    keepalive: value.length + was.length < 6000, // browsers cap what may outlive the page
  });
  logInAgain.hidden = response.status !== 401;
  if (response.ok) {
    accept(draft, value, await response.json());
  } else if (response.status === 422) {
    const { problem } = await response.json();
    if (draft.value === value) refuse(draft, problem, { Undo: () => discard(draft, was) });
  } else if (response.status === 409) {
    const { theirs } = await response.json();
    refuse(draft, `Someone else has ${theirs ? `changed this to “${theirs}”` : "emptied this"}.`, {
      "Keep mine": () => remember(Object.assign(draft, { was: theirs, refused: false })),
      "Use theirs": () => remember(Object.assign(draft, takeTheirs(draft, theirs))),
    });
  } else if (response.status === 404) {
    refuse(draft, "Someone has deleted this row. Copy what you need before you reload.");
    if (!rowOf(draft)) forget(draft);
  } else {
    if (response.status === 401) logInAgain.href = response.headers.get("X-Login-Url");
    outage = response.headers.get("X-Outage") ?? "";
    throw new Error(`Not saved: ${response.status}`);
  }
}

/** Saving their value changes nothing, but brings back the row's new scores. */
function takeTheirs(draft, theirs) {
  cellOf(draft).value = theirs;
  return { value: theirs, was: theirs, refused: false };
}

const nextDraft = () => [...drafts.values()].find((draft) => !draft.refused);

async function send() {
  clearTimeout(timer);
  showState();
  if (sending) return;
  sending = true;
  try {
    for (let draft = nextDraft(); draft; draft = nextDraft()) await save(draft);
    [interrupted, outage] = [false, ""];
  } catch {
    interrupted = true;
    timer = setTimeout(send, RETRY_MS);
  }
  sending = false;
  showState();
}

sheet.addEventListener("input", ({ target: cell }) => {
  const { url, position } = cell.closest("tbody").dataset;
  const fresh = { url, position, field: cell.name, was: cell.defaultValue };
  const draft = drafts.get(keyOf(fresh)) ?? fresh;
  remember(Object.assign(draft, { value: cell.value, refused: false }));
  clearProblem(draft);
  showState();
  clearTimeout(timer);
  timer = setTimeout(send, PAUSE_MS);
});

sheet.addEventListener("change", send);

// A study or a new row copies from the stored row, so what was just typed must arrive first.
document.getElementById("row-action").addEventListener("submit", async (event) => {
  if (!nextDraft()) return;
  event.preventDefault();
  do await new Promise((resolve) => setTimeout(resolve, 50, send()));
  while (nextDraft() && !interrupted);
  if (!interrupted) event.target.requestSubmit(event.submitter);
});

sheet.addEventListener("focusin", ({ target }) => {
  if (!target.matches("input, textarea")) return;
  const scale = document.getElementById(`scale-${target.name}`);
  for (const each of sheet.querySelectorAll("[data-scale]")) each.hidden = each !== scale;
  sheet.querySelector("[data-hint]").hidden = Boolean(scale);
});

sheet.addEventListener("keydown", (event) => {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || !event.target.matches("input")) return;
  event.preventDefault();
  const column = [...sheet.querySelectorAll(`input[name="${event.target.name}"]`)];
  const next = column[column.indexOf(event.target) + step];
  next?.focus();
  next?.select();
});

window.addEventListener("beforeunload", (event) => {
  if (interrupted && drafts.size) event.preventDefault();
});

for (const key of Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) {
  const draft = JSON.parse(localStorage.getItem(key));
  drafts.set(key, draft);
  if (cellOf(draft)) cellOf(draft).value = draft.value;
}
send();

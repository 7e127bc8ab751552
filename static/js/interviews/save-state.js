// The line that says whether everything is saved, and the list of what is not.

import { button, element } from "./controls.js";

const TROUBLES = {
  offline: "No connection. Carry on: your answers are kept in this browser and saved when it is back.",
  login: "Your login has expired. Your answers are kept in this browser and saved once you log in.",
  forbidden: "This study has been deleted, or you may no longer change it. What you typed is kept here.",
};

export function showSaveState(outbox, { busy, trouble }, discard) {
  const unsaved = outbox.entries.length;
  const held = outbox.in("held");
  let [state, words] = ["saved", "All saved"];
  if (trouble) [state, words] = [trouble.reason, unsaved ? `${answers(unsaved)} waiting` : "Not connected"];
  else if (outbox.in("sent", "waiting").length) [state, words] = ["saving", "Saving…"];
  else if (outbox.in("typing").length) [state, words] = ["typing", "Editing…"];
  else if (held.length) [state, words] = ["held", `${answers(held.length)} not saved`];
  else if (busy) state = "refreshing";
  const line = document.getElementById("save-state");
  line.dataset.state = state;
  if (line.textContent !== words) line.textContent = words;

  // What is held for a field on this page is shown beside that field.
  const elsewhere = held.filter((entry) => !document.getElementById(entry.key));
  const notices = document.getElementById("save-notices");
  const content = JSON.stringify([trouble?.reason, trouble?.outage, elsewhere.map((entry) => entry.id)]);
  if (notices.dataset.content === content) return;
  notices.dataset.content = content;
  notices.replaceChildren(...(trouble ? [troubleNotice(trouble)] : []), ...elsewhere.map((entry) => heldNotice(entry, discard)));
}

function answers(count) {
  return count === 1 ? "1 answer" : `${count} answers`;
}

function notice(text, ...controls) {
  return element("div", { className: "callout warning" }, element("span", { className: "callout-body" }, text), ...controls);
}

function troubleNotice({ reason, loginUrl, outage }) {
  if (outage) return notice(`${outage} Tell whoever runs the server. Carry on: your answers are kept in this browser and saved once it is mended.`);
  if (!loginUrl) return notice(TROUBLES[reason]);
  const href = `${loginUrl}?${new URLSearchParams({ next: location.pathname + location.search })}`;
  return notice(TROUBLES[reason], element("a", { className: "button small primary", href }, "Log in again"));
}

function heldNotice(entry, discard) {
  const typed = Object.values(entry.texts).filter(Boolean).join("; ");
  const why = entry.reply.message ?? "It was changed on another page meanwhile.";
  const isOnAnotherPage = entry.url !== location.pathname + location.search && entry.reply.outcome !== "gone";
  return notice(
    `Not saved: ${entry.title}${typed && `, “${typed}”`}. ${why}`,
    isOnAnotherPage ? element("a", { className: "button small", href: entry.url }, "Go to it") : "",
    button("Discard", () => discard(entry)),
  );
}

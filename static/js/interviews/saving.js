// Sends the outbox in order, then refreshes the page; and tries again while it cannot.

import { keepDraft, restoreDrafts } from "../box-drafts.js";
import { ask, boxesOf, button, conflictNotice, fill, showProblem, textOf } from "./controls.js";
import { morph } from "./morph.js";
import { Outbox } from "./outbox.js";
import { questionNotice } from "./question.js";
import { showSaveState } from "./save-state.js";
import { fetchPage, send, Unreachable } from "./server.js";

const RETRY_MS = 2000;

const root = document.getElementById("interview");
const outbox = new Outbox(root.dataset.scope);
const status = { busy: false, trouble: undefined };
const onceSaved = [];
let stale = false;
let retry;
let sentPage;

function report() {
  showSaveState(outbox, status, discard);
}

function entryFor(holder, texts, state) {
  const { stamp, revision, title } = holder.dataset;
  return { key: holder.id, url: location.pathname + location.search, stamp, revision, title, texts, state };
}

/** Keep what is in the answer's boxes, without sending it yet. */
export function note(answer) {
  const earlier = outbox.latest(answer.id);
  if (earlier && earlier.state !== "sent") outbox.remove(earlier);
  outbox.add(entryFor(answer, { text: textOf(answer) }, "typing"));
  report();
}

export function give(answer) {
  const entry = outbox.latest(answer.id);
  if (entry?.state !== "typing") return;
  outbox.update(entry, { state: "waiting" });
  flush();
}

export function isHeld(answer) {
  return outbox.latest(answer.id)?.state === "held";
}

export function act(form) {
  const texts = Object.fromEntries(new FormData(form));
  for (const entry of outbox.in("held")) if (entry.key === form.id) outbox.remove(entry);
  outbox.add({ ...entryFor(form, texts, "waiting"), isAction: true });
  showProblem(form);
  // At once, so that the next one can be typed while this is on its way.
  for (const box of boxesOf(form).filter((box) => box.type === "text")) {
    box.value = box.defaultValue;
    keepDraft(box);
  }
  flush();
}

/** If answers are still on their way, holds the event's form back until they have arrived. */
export function submitOnceSaved(event) {
  if (!outbox.in("sent", "waiting").length) return;
  event.preventDefault();
  onceSaved.push(() => event.target.requestSubmit());
}

export function refresh() {
  stale = true;
  flush();
}

function discard(entry) {
  outbox.remove(entry);
  // The server remembers an answer that it could not read, until it is told otherwise.
  if (entry.reply?.offers && !entry.isAction) outbox.add({ ...entry, texts: { withdraw: "yes" }, state: "waiting", isAction: true });
  const holder = document.getElementById(entry.key);
  if (holder) {
    showProblem(holder);
    delete holder.dataset.stamp; // so that the saved value replaces the typed one
  }
  refresh();
}

function sendAgain(entry, changes) {
  outbox.remove(entry);
  outbox.add({ ...entry, ...changes, state: "waiting" });
  flush();
}

async function flush() {
  if (status.busy) return;
  clearTimeout(retry);
  status.busy = true;
  try {
    for (;;) {
      report();
      const [entry] = outbox.in("sent", "waiting");
      if (entry) await deliver(entry);
      else if (stale) await catchUp();
      else break;
      status.trouble = undefined;
    }
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
    status.trouble = error;
    stale = true;
    retry = setTimeout(flush, RETRY_MS);
  } finally {
    status.busy = false;
    report();
    if (!status.trouble) onceSaved.splice(0).forEach((proceed) => proceed());
  }
}

async function deliver(entry) {
  outbox.update(entry, { state: "sent" });
  sentPage = undefined;
  const reply = await send(entry, outbox.in("sent", "waiting").length === 1);
  sentPage = reply.page;
  const later = entry.isAction || outbox.latest(entry.key) === entry ? undefined : outbox.latest(entry.key);
  const holder = document.getElementById(entry.key);
  stale ||= reply.outcome !== "refused" || Boolean(reply.offers);
  if (reply.outcome === "saved") {
    outbox.savedRevision = reply.revision;
    outbox.remove(entry);
    if (holder && !entry.isAction) showProblem(holder);
    if (!reply.stamp) return;
    const seen = { stamp: reply.stamp, revision: reply.revision };
    if (holder) Object.assign(holder.dataset, seen);
    if (later) outbox.update(later, seen);
  } else if (reply.outcome === "confirm") {
    outbox.remove(entry);
    ask(reply).then((yes) => yes && sendAgain(entry, { texts: { ...entry.texts, consent: reply.consent } }));
  } else if (later || (entry.isAction && reply.outcome === "gone" && !typedIn(entry))) {
    outbox.remove(entry);
  } else {
    outbox.update(entry, { state: "held", reply });
    showHeld(entry);
  }
}

function typedIn(entry) {
  return Object.entries(entry.texts).filter(([name, text]) => name.startsWith("input-") && text).length;
}

async function catchUp() {
  stale = false;
  const sent = sentPage;
  sentPage = undefined;
  const fresh = (await fetchPage(sent))?.getElementById(root.id);
  if (!fresh) return;
  document.querySelector(".crumbs li:last-child a").textContent = fresh.dataset.name;
  const changed = fresh.dataset.revision !== root.dataset.revision;
  const isUnsaved = (node) => {
    const entry = node.id && outbox.latest(node.id);
    return entry && (!entry.isAction || entry.state === "held");
  };
  await morph(root, fresh, isUnsaved);
  // A field that has gone can no longer be left, which is what would have sent its text.
  for (const entry of outbox.in("typing")) {
    if (!document.getElementById(entry.key)) outbox.update(entry, { state: "waiting" });
  }
  root.dispatchEvent(new Event("page-refreshed", { bubbles: true }));
  if (changed) document.body.dispatchEvent(new Event("study-changed", { bubbles: true }));
}

function showHeld(entry) {
  const holder = document.getElementById(entry.key);
  const { reply } = entry;
  if (!holder) return;
  if (reply.outcome === "conflict") {
    const keepMine = () => sendAgain(entry, { stamp: reply.stamp, revision: reply.revision });
    showProblem(holder, [conflictNotice(reply, keepMine, () => discard(entry))]);
  } else if (entry.isAction) {
    showRefusedAction(holder, entry);
  } else if (reply.offers) {
    const choose = (text) => {
      const boxes = boxesOf(holder);
      const box = holder.matches(".odds-answer") ? boxes[1] : boxes[0];
      // An offer does not say which of several boxes it is for: it is the one that was quoted.
      const quoted = boxes.find((one) => one.value.trim() && reply.message.startsWith(`“${one.value.trim()}”`));
      (quoted ?? box).value = text;
      (quoted ?? box).focus();
      note(holder);
      give(holder);
    };
    showProblem(holder, [questionNotice(reply, { choose, chooseCalendar: withCalendar(entry), dismiss: button("Undo", () => discard(entry)) })]);
  } else {
    showProblem(holder, [`${reply.message} `, button("Undo", () => discard(entry))]);
  }
}

function withCalendar(entry) {
  return (calendar) => sendAgain(entry, { texts: { ...entry.texts, calendar } });
}

function showRefusedAction(form, entry) {
  const boxes = boxesOf(form).filter((box) => box.type === "text");
  const isFree = boxes.every((box) => box.value === box.defaultValue);
  if (isFree) for (const box of boxes) box.value = entry.texts[box.name] ?? "";
  const typed = isFree ? "" : `“${Object.values(entry.texts).filter(Boolean).join("; ")}”: `;
  const message = `${typed}${entry.reply.message} `;
  const at = entry.reply.input && `input-${entry.reply.input}`;
  Object.assign(form.dataset, entry.reply.current); // trying again then overrules the other page
  const dismiss = button("Dismiss", () => discard(entry));
  if (!entry.reply.offers) return showProblem(form, [message, dismiss], at);
  const retry = (texts) => {
    if (isFree) for (const box of boxes) box.value = box.defaultValue;
    showProblem(form);
    sendAgain(entry, { texts: { ...entry.texts, ...texts } });
  };
  const box = at || (boxes.find((one) => message.includes(`“${entry.texts[one.name]?.trim()}”`)) ?? boxes.at(-1))?.name;
  const choices = { choose: (text) => retry({ [box]: text }), chooseCalendar: (calendar) => retry({ calendar }), dismiss };
  showProblem(form, [questionNotice({ ...entry.reply, message }, choices)], at);
}

export function resume() {
  restoreDrafts(root);
  for (const entry of outbox.entries) {
    const holder = document.getElementById(entry.key);
    if (holder && !entry.isAction) {
      fill(holder, entry.texts.text);
      // What was typed answers the value seen then, not the one that this page came with.
      Object.assign(holder.dataset, { stamp: entry.stamp, revision: entry.revision });
    }
    if (entry.state === "held") showHeld(entry);
  }
  stale = outbox.savedRevision > Number(root.dataset.revision);
  flush();
}

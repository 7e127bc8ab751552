// Keeps each [data-review] up to date, and sends its forms without leaving the page.
// The server says when something has changed. Only the parts whose stamp differs are replaced,
// and what is being typed moves along.

import { keepDraft, restoreDrafts } from "./box-drafts.js";
import { csrfToken } from "./requests.js";

const RETRY_MS = 2000;
const TIMEOUT_MS = 60_000;
// A tap this soon after a change was meant for what stood there before.
const READING_MS = 700;
const TYPED = "textarea, input[type=text]";
const FAILURES = {
  0: "Wearwise cannot be reached. Nothing is lost: check the connection and send it again.",
  401: "Your login has expired. Log in again in another tab, and then send it again.",
  403: "Your role in this project does not allow that.",
  404: "This study no longer exists.",
};

const isDirty = (field) => field.value !== field.defaultValue;
const typedIn = (part) => [...part.querySelectorAll(TYPED)].filter(isDirty);
const problemOf = (part) => part.querySelector(".review-problem");

function replace(old, fresh) {
  const focused = old.contains(document.activeElement) && document.activeElement;
  const twinOf = (field) => fresh.querySelector(`[name="${field.name}"]`);
  if (typedIn(old).some((field) => !twinOf(field))) return old;
  for (const field of typedIn(old)) twinOf(field).value = field.value;
  if (old.querySelector(".review-comment[open]")) {
    fresh.querySelector(".review-comment")?.setAttribute("open", "");
  }
  const isUnseen = (digest) => !old.dataset.digest.includes(digest);
  if (fresh.dataset.digest?.split(" ").some(isUnseen)) fresh.dataset.justChanged = performance.now();
  if (problemOf(old) && problemOf(fresh) && "keep" in problemOf(old).dataset) {
    problemOf(fresh).textContent = problemOf(old).textContent;
  }
  old.replaceWith(fresh);
  if (focused) {
    const twin = focused.matches(TYPED) && twinOf(focused);
    (twin || fresh).focus({ preventScroll: true });
    if (twin) twin.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
  return fresh;
}

function reconcile(sheet, fresh) {
  const left = new Set(sheet.children);
  const find = (test) => [...left].find(test);
  const wanted = [...fresh.children].map((part) => {
    const { key, stamp } = part.dataset;
    const old = find((each) => each.id === part.id) ?? (key && find((each) => each.dataset.key === key));
    if (!old) return part;
    left.delete(old);
    return old.id === part.id && old.dataset.stamp === stamp ? old : replace(old, part);
  });
  for (const part of left) {
    if (part.matches(".review-item") && typedIn(part).length) {
      problemOf(part).textContent = "This item has been removed. You can still send your comment.";
    } else {
      part.remove();
      left.delete(part);
    }
  }
  // Moving an element takes the focus from it, so only those out of place are moved.
  let next = sheet.firstElementChild;
  for (const part of wanted) {
    while (left.has(next)) next = next.nextElementSibling;
    if (part === next) next = next.nextElementSibling;
    else sheet.insertBefore(part, next);
  }
  sheet.dataset.stamp = fresh.dataset.stamp;
}

function follow(root) {
  const sheet = root.querySelector(".review-sheet");
  const revision = () => sheet.dataset.stamp?.split(".")[0];
  let queue = Promise.resolve();
  let retry;
  const unfolded = new Set();

  function showFolds() {
    for (const card of sheet.querySelectorAll("[data-fold]")) card.classList.toggle("unfolded", unfolded.has(card.dataset.fold));
    for (const button of sheet.querySelectorAll("[data-unfolds]")) button.ariaExpanded = unfolded.has(button.dataset.unfolds);
  }

  async function load() {
    const response = await fetch(`${root.dataset.review}&stamp=${sheet.dataset.stamp ?? ""}`, {
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.ok || response.redirected) throw new Error(response.statusText);
    if (response.status === 204) return;
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const before = revision();
    reconcile(sheet, document.adoptNode(page.querySelector(".review-sheet")));
    showFolds();
    restoreDrafts(root);
    if ("announcesChanges" in root.dataset && revision() !== before) {
      document.body.dispatchEvent(new Event("study-changed", { bubbles: true }));
    }
  }

  function showOffline(isOffline) {
    const notice = document.getElementById("review-offline");
    if (notice) notice.hidden = !isOffline;
  }

  /** Given the latest stamp, it asks for nothing if it has that already. */
  function refresh(stamp) {
    queue = queue.then(async () => {
      if (!root.isConnected || (stamp && stamp === sheet.dataset.stamp && !retry)) return;
      clearTimeout(retry);
      retry = await load().catch(() => setTimeout(refresh, RETRY_MS));
      showOffline(Boolean(retry));
    });
    return queue;
  }

  async function send(form) {
    const part = form.closest(".review-sheet > *");
    const problem = problemOf(part);
    const isAgreement = Boolean(form.elements.digests);
    if (isAgreement && performance.now() - part.dataset.justChanged < READING_MS) {
      problem.textContent = "This has just changed. Please read it again.";
      return;
    }
    const body = new FormData(form);
    body.set("csrfmiddlewaretoken", csrfToken());
    const headers = { Accept: "application/json" };
    const response = await fetch(form.action, { method: "POST", body, headers }).catch(() => ({ status: 0 }));
    const answer = await response.json?.().catch(() => undefined);
    // The part may have been replaced while the answer was on its way.
    const now = document.getElementById(part.id) ?? part;
    problemOf(now).textContent =
      answer?.problem ?? response.headers?.get("X-Outage") ?? FAILURES[response.status] ?? "That did not work. Try again.";
    problemOf(now).toggleAttribute("data-keep", !response.ok);
    const comment = now.querySelector(".review-comment");
    if (answer && response.ok && comment && body.has("comment")) {
      comment.querySelector("form").reset();
      keepDraft(comment.querySelector("textarea"));
      comment.open = false;
      now.focus({ preventScroll: true });
      sheet.dataset.stamp = `${revision()}.`; // so that a card kept only for its comment goes
    }
    await refresh();
  }

  root.addEventListener("submit", async (event) => {
    const form = event.target;
    if (form.closest("#review-panel")) return;
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await send(form);
    form.ariaBusy = "false";
  });
  root.addEventListener("click", ({ target }) => {
    const comment = target.closest(".review-comment:not([open]) > summary")?.parentElement;
    if (!comment) return;
    comment.addEventListener("toggle", () => comment.querySelector("textarea").focus(), { once: true });
  });
  root.addEventListener("click", ({ target }) => {
    const fold = target.closest("[data-unfolds]")?.dataset.unfolds;
    if (fold && !unfolded.delete(fold)) unfolded.add(fold);
    if (fold) showFolds();
  });
  restoreDrafts(root);
  if (!("announcesChanges" in root.dataset)) document.body.addEventListener("study-changed", () => refresh());
  if (!sheet.dataset.stamp) refresh();
  return refresh;
}

/** One stream serves the whole page. A browser allows six to a host, so a hidden tab has none. */
function listen(url, refreshers) {
  const refresh = (stamp) => refreshers.forEach((each) => each(stamp));
  let source, retry;

  function connect() {
    source?.close();
    clearTimeout(retry);
    if (document.hidden) return;
    source = new EventSource(url);
    source.addEventListener("stamp", ({ data }) => refresh(data));
    // A stream also ends now and then by design. Asking tells that from a lost connection.
    source.addEventListener("error", () => {
      refresh();
      if (source.readyState === EventSource.CLOSED) retry = setTimeout(connect, RETRY_MS);
    });
  }

  document.addEventListener("visibilitychange", connect);
  window.addEventListener("pagehide", () => source?.close());
  window.addEventListener("pageshow", ({ persisted }) => persisted && connect());
  window.addEventListener("online", connect);
  window.addEventListener("offline", () => refresh());
  connect();
}

const roots = [...document.querySelectorAll("[data-review]")];
if (roots.length) listen(roots[0].dataset.events, roots.map(follow));

// A page can be used before its scripts have arrived. What is done in that moment is held back,
// and repeated once they all listen. This script alone is not deferred.

{
  const held = [];
  const typed = new Map();
  const listening = new AbortController();

  const hold = (event) => {
    const { type, target } = event;
    if (type === "click" && !target.closest("button[type=button]")) return;
    event.stopImmediatePropagation();
    if (type === "input") typed.set(target, target.value);
    if (type === "submit") {
      event.preventDefault();
      if (held.some((other) => other.type === type && other.target === target)) return;
    }
    held.push({ type, target, event });
  };

  const repeat = () => {
    listening.abort();
    // A script may have put back an older draft meanwhile.
    for (const [box, value] of typed) if (box.value !== value) box.value = value;
    for (const { type, target, event } of held) {
      if (type === "submit") target.requestSubmit(event.submitter);
      else target.dispatchEvent(new event.constructor(type, event));
    }
  };

  for (const type of ["input", "change", "focusin", "focusout", "click", "submit"]) {
    window.addEventListener(type, hold, { capture: true, signal: listening.signal });
  }
  // On the window, so that it comes after htmx's own listener on the document.
  window.addEventListener("DOMContentLoaded", repeat, { once: true });
}

// What is typed into a [data-draft] box, and not yet sent, outlasts a reload or a visit to another
// page in its tab.

const BOXES = ":is(input, textarea)[data-draft]";
const nameOf = (box) => `wearwise-draft/1/${box.dataset.draft}`;
const isUntouched = (box) => box.value === box.defaultValue;

export function keepDraft(box) {
  try {
    if (isUntouched(box)) sessionStorage.removeItem(nameOf(box));
    else sessionStorage.setItem(nameOf(box), box.value);
  } catch (error) {
    console.warn("Unsent text cannot be kept in this browser.", error);
  }
}

export function restoreDrafts(root) {
  try {
    for (const box of root.querySelectorAll(BOXES)) {
      const kept = sessionStorage.getItem(nameOf(box));
      if (!kept || !isUntouched(box)) continue;
      box.value = kept;
      box.closest("details")?.setAttribute("open", "");
    }
  } catch (error) {
    console.warn("Unsent text cannot be read in this browser.", error);
  }
}

document.addEventListener("input", ({ target }) => target.matches(BOXES) && keepDraft(target));

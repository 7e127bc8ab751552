// A comment that is still being typed outlasts a reload, or a visit to another page, in its tab.

const nameOf = (box) => `wearwise-comment/1/${box.dataset.draft}`;

export function keepComment(box) {
  try {
    if (box.value) sessionStorage.setItem(nameOf(box), box.value);
    else sessionStorage.removeItem(nameOf(box));
  } catch (error) {
    console.warn("Unsent comments cannot be kept in this browser.", error);
  }
}

export function restoreComments(root) {
  try {
    for (const box of root.querySelectorAll("textarea[data-draft]")) {
      const kept = sessionStorage.getItem(nameOf(box));
      if (!kept || box.value) continue;
      box.value = kept;
      box.closest("details").open = true;
    }
  } catch (error) {
    console.warn("Unsent comments cannot be read in this browser.", error);
  }
}

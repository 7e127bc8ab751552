// Reading and filling an answer's boxes, and showing beside them why it was not saved.

const SEPARATOR = "; ";

export function boxesOf(holder) {
  return [...holder.querySelectorAll("input, select, textarea")].filter((box) => !box.closest(".problem"));
}

export function textOf(answer) {
  const given = boxesOf(answer).filter((box) => !box.closest("label[hidden]") && (!isTick(box) || box.checked));
  return given.map((box) => box.value).join(SEPARATOR);
}

export function fill(answer, text) {
  const boxes = boxesOf(answer);
  const parts = boxes.length > 1 ? text.split(SEPARATOR) : [text];
  boxes.forEach((box, index) => {
    if (isTick(box)) box.checked = box.value === text;
    else box.value = parts[index] ?? "";
  });
}

export function isTick(box) {
  return box.type === "radio" || box.type === "checkbox";
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label, onClick) {
  return element("button", { type: "button", className: "small", onclick: onClick }, label);
}

/** With no content, takes the problem away. `at` names the one box at fault, if one is. */
export function showProblem(holder, content = [], at = "") {
  holder.querySelector(":scope > .problem")?.remove();
  for (const box of boxesOf(holder)) {
    box.ariaInvalid = content.length && (!at || box.name === at) ? "true" : null;
    box.removeAttribute("aria-errormessage");
    if (box.ariaInvalid) box.setAttribute("aria-errormessage", `${holder.id}-problem`);
  }
  if (!content.length) return;
  const properties = { id: `${holder.id}-problem`, className: "problem field-error", role: "alert" };
  holder.append(element("div", properties, ...content));
}

export function conflictNotice({ by, theirs, mine }, keepMine, keepTheirs) {
  const side = (label, value, choice) =>
    element("div", { className: "conflict-side" }, element("span", {}, `${label}: `, element("b", {}, value)), choice);
  return element(
    "div",
    { className: "conflict" },
    element("p", {}, `This was changed on another page meanwhile (last edit: ${by}).`),
    side("Saved", theirs, button("Keep the saved one", keepTheirs)),
    side("Yours", mine, button("Use mine", keepMine)),
  );
}

/** Resolves to whether the analyst went ahead. */
export function ask({ question, consequences, button: label }) {
  const dialog = document.getElementById("confirmation");
  dialog.querySelector("h2").textContent = question;
  dialog.querySelector("ul").replaceChildren(...consequences.map((line) => element("li", {}, line)));
  dialog.querySelector("[value=yes]").textContent = label;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

// What is asked when an answer could not be read: its marked words, buttons, and a small form.

import { button, element } from "./controls.js";

const UNITS = ["years", "months", "weeks", "days", "hours"];

const counted = (number, plural) => `${number} ${number === "1" ? plural.slice(0, -1) : plural}`;

// Each form's text and boxes in order, and the words that its values come to.
const FORMS = {
  rate: {
    parts: [{ label: "Failures" }, "failures among", { label: "Units" }, "units, all in this state, in", { label: "How long" }],
    words: ([failures, units, time], unit) => failures && units && time && `${counted(failures, "failures")} among ${counted(units, "units")} in ${counted(time, unit)}`,
  },
  length: {
    parts: ["From", { label: "Shortest" }, "to", { label: "Longest" }],
    words: ([low, high], unit) => (low || high) && counted([...new Set([low, high])].filter(Boolean).join(" to "), unit),
  },
};

/** `choose(text)` answers with other words; `chooseCalendar(key)` sets the calendar and tries again. */
export function questionNotice(reply, { choose, chooseCalendar, dismiss }) {
  const { message, pieces = [], offers = [], calendars = [], form } = reply;
  const buttons = [
    ...offers.map(({ label, text }) => button(label, () => choose(text))),
    ...calendars.map(({ label, key }) => button(label, () => chooseCalendar(key))),
  ];
  const marked = pieces.map(([text, understood]) => (understood ? text : element("mark", {}, text)));
  const notice = element("div", { className: "question-notice" }, element("p", {}, `${message} `, dismiss));
  if (marked.length) notice.append(element("p", {}, element("q", {}, ...marked)));
  if (buttons.length) notice.append(element("div", { className: "offers" }, ...buttons));
  if (form) notice.append(smallForm(FORMS[form], reply.operations, choose));
  return notice;
}

function smallForm({ parts, words }, countsOperations, choose) {
  const pieces = parts.map((part) => (part.label ? element("input", { type: "text", inputMode: "decimal", ariaLabel: part.label }) : element("span", {}, part)));
  const boxes = pieces.filter((piece) => piece.matches("input"));
  const names = countsOperations ? ["operations", ...UNITS] : UNITS;
  const unit = element("select", { ariaLabel: "Unit" }, ...names.map((name) => element("option", {}, name)));
  function use() {
    const text = words(boxes.map((box) => box.value.trim()), unit.value);
    if (text) choose(text);
    else boxes.find((box) => !box.value.trim()).focus();
  }
  function onkeydown(event) {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    use();
  }
  return element("div", { className: "small-form", role: "group", ariaLabel: "Give it in numbers", onkeydown }, ...pieces, unit, button("Use", use));
}

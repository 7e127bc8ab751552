// A sheet wider than the screen opens at its middle, where the top event stands.
for (const sheet of document.querySelectorAll(".tree-diagram")) {
  sheet.scrollLeft = (sheet.scrollWidth - sheet.clientWidth) / 2;
}

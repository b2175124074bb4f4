// On a phone, a table that is too wide for its card becomes a block for each row, whose cells carry their headings.
// The styles are in phone.css. Without this script the table scrolls sideways.
"use strict";

{
  const phone = matchMedia("(max-width: 600px)");
  // A cell with more characters than this takes a whole line. A Chinese character counts as two.
  const SHORT = 22;
  const width = (text) => text.replace(/[\u3000-\u9fff\uff00-\uffef]/g, "xx").length;

  function label(table) {
    const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
    for (const cell of table.querySelectorAll("tbody td")) {
      const text = cell.textContent.trim();
      // A unit stays with the figure before it.
      if (cell.matches(".n + .unit")) cell.previousElementSibling.dataset.unit = text;
      else if (text) cell.dataset.label = headings[cell.cellIndex];
      cell.classList.toggle("long", width(text) > SHORT);
    }
  }

  function fit() {
    for (const table of document.querySelectorAll(".card table:not(.grid, .entry, .plants, .sheet *)")) {
      table.classList.remove("stacked");
      const room = table.closest(".card").getBoundingClientRect().right - 8;
      if (phone.matches && table.tHead && table.getBoundingClientRect().right > room) {
        label(table);
        table.classList.add("stacked");
      }
    }
  }

  fit();
  phone.addEventListener("change", fit);
  document.addEventListener("toggle", fit, true);
}

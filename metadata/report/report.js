// Sorting and filtering. The page is complete without them.
"use strict";

function sortBy(table, header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const compare = header.classList.contains("number")
    ? (a, b) => (a.dataset.value || 0) - (b.dataset.value || 0)
    : ((collator) => (a, b) => collator.compare(a.textContent, b.textContent))(
      new Intl.Collator(undefined, { numeric: true }));
  const body = table.tBodies[0];
  const cells = Array.from(body.rows, (row) => row.cells[header.cellIndex]);
  body.replaceChildren();
  for (const cell of cells.sort((a, b) => sign * compare(a, b))) body.append(cell.parentNode);
}

for (const header of document.querySelectorAll("thead th")) {
  const button = document.createElement("button");
  button.append(...header.childNodes);
  header.append(button);
  button.addEventListener("click", () => sortBy(header.closest("table"), header));
}

for (const input of document.querySelectorAll("input")) {
  input.hidden = false;
  input.addEventListener("input", () => {
    const wanted = input.value.toLowerCase();
    for (const row of input.nextElementSibling.querySelectorAll("tbody tr")) {
      row.hidden = !row.textContent.toLowerCase().includes(wanted);
    }
  });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) document.getElementById(link.getAttribute("href").slice(1)).open = true;
});

// Paper has nothing to click on.
window.addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details:not([open])");
  for (const details of closed) details.open = true;
  window.addEventListener("afterprint", () => closed.forEach((details) => { details.open = false; }), { once: true });
});

// A part's boxes, for sheet.js and the portal alike.
function boxesOf(element) {
  const grid = element.querySelector(".cells");
  return {
    element,
    inputs: [...element.querySelectorAll("input")],
    whole: element.querySelector(".whole"),
    cells: grid ? [...grid.querySelectorAll("input")] : [],
    columns: Number(grid?.dataset.columns),
  };
}

// Brackets keep a cell with a sum or a space in one piece.
function cellText(input) {
  const text = input.value.trim() || "0";
  return /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i.test(text) ? text : `(${text})`;
}

function answerOf({ whole, cells, columns }) {
  if (whole.value.trim() || !cells.some((cell) => cell.value.trim())) return whole.value.trim();
  const rows = [];
  for (let start = 0; start < cells.length; start += columns) {
    rows.push(cells.slice(start, start + columns).map(cellText).join(", "));
  }
  return `[${rows.join("; ")}]`;
}

// An answer typed whole takes the place of its grid.
function markGrid({ whole, cells }) {
  for (const cell of cells) cell.disabled = Boolean(whole.value.trim());
}

// `warn` is given the words for cells that do not fit.
function watchGrid(part, warn) {
  const { element, cells, columns } = part;
  element.addEventListener("input", () => markGrid(part));

  // Enter goes on to the next cell, as the "next" key of a phone promises.
  element.addEventListener("keydown", ({ key, target }) => {
    const shown = cells.filter((cell) => cell.type === "text");
    if (key === "Enter" && shown.includes(target)) shown[shown.indexOf(target) + 1]?.focus();
  });

  // Cells copied from a spreadsheet fill the grid, starting at the cell that they are pasted into.
  element.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    const start = cells.indexOf(event.target);
    if (start < 0 || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const rows = text.split(/\r?\n/).map((row) => row.split("\t"));
    if (!rows.every((row, i) => (start % columns) + row.length <= columns && start + i * columns < cells.length)) {
      warn(`Those cells do not fit here. The grid is ${cells.length / columns} by ${columns}, without its headings.`);
      return;
    }
    rows.forEach((row, i) => row.forEach((value, j) => {
      const cell = cells[start + i * columns + j];
      if (cell.type === "text") cell.value = value.trim();
    }));
    event.target.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

"use strict";
(() => {
  const handout = JSON.parse(document.getElementById("handout").textContent);
  const status = document.getElementById("status");
  const parts = [...document.querySelectorAll(".part")].map((element) => ({
    key: JSON.stringify([element.dataset.problem, element.dataset.part]),
    problem: element.dataset.problem,
    name: element.dataset.part,
    inputs: [...element.querySelectorAll("input")],
    whole: element.querySelector(".whole"),
    grid: element.querySelector(".cells"),
  }));

  // Brackets keep a cell with a sum or a space in one piece.
  function cellText(input) {
    const text = input.value.trim() || "0";
    return /^[-+−]?[\d.,]+(e[-+]?\d+)?$/i.test(text) ? text : `(${text})`;
  }

  function answerOf({ whole, grid }) {
    const cells = grid ? [...grid.querySelectorAll("input")] : [];
    if (whole.value.trim() || !cells.some((cell) => cell.value.trim())) return whole.value.trim();
    const columns = Number(grid.dataset.columns);
    const rows = [];
    for (let start = 0; start < cells.length; start += columns) {
      rows.push(cells.slice(start, start + columns).map(cellText).join(", "));
    }
    return `[${rows.join("; ")}]`;
  }

  // An apostrophe stops a spreadsheet from running the cell. Marking takes it off again.
  function csvCell(text) {
    const runs = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) && !/^-\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(text);
    return `"${(runs ? "'" : "") + text.replaceAll('"', '""')}"`;
  }

  function report(message) {
    const facts = { filled: parts.filter(answerOf).length, all: parts.length, file: handout.file };
    const text = status.dataset[message].replace(/\{(\w+)\}/g, (_, name) => facts[name]);
    if (status.textContent !== text) status.textContent = text;
  }

  // An answer typed whole takes the place of its grid.
  function markGrids() {
    for (const { whole, grid } of parts) {
      for (const cell of grid ? grid.querySelectorAll("input") : []) cell.disabled = Boolean(whole.value.trim());
    }
  }

  // Enter goes on to a table's next cell, as the "next" key of a phone promises.
  function moveOn(event) {
    const grid = event.target.closest(".headed");
    if (event.key !== "Enter" || !grid) return;
    const cells = [...grid.querySelectorAll("input[type=text]")];
    cells[cells.indexOf(event.target) + 1]?.focus();
  }

  // Cells copied from a spreadsheet fill a grid, starting at the cell that they are pasted into.
  function spread(event) {
    const grid = event.target.closest?.(".cells");
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    if (!grid || !/[\t\n]/.test(text)) return;
    const cells = [...grid.querySelectorAll("input")];
    const columns = Number(grid.dataset.columns);
    const start = cells.indexOf(event.target);
    const rows = text.split(/\r?\n/).map((line) => line.split("\t"));
    event.preventDefault();
    const fits = (row, i) => (start % columns) + row.length <= columns && start + i * columns < cells.length;
    if (rows.every(fits)) {
      rows.forEach((row, i) => row.forEach((value, j) => {
        const cell = cells[start + i * columns + j];
        if (cell.type === "text") cell.value = value.trim();
      }));
      withDraft(keep);
    } else {
      alert(`Those cells do not fit here. The grid is ${cells.length / columns} by ${columns}, without its headings.`);
    }
  }

  function withDraft(use) {
    try {
      use();
      report("kept");
    } catch {
      report("notKept");
    }
    markGrids();
  }

  function restore() {
    const draft = JSON.parse(localStorage.getItem(handout.draft)) ?? {};
    for (const { key, inputs } of parts) {
      inputs.forEach((input, place) => (input.value = draft[key]?.[place] ?? ""));
    }
  }

  function keep() {
    const entries = parts.map(({ key, inputs }) => [key, inputs.map((input) => input.value)]);
    localStorage.setItem(handout.draft, JSON.stringify(Object.fromEntries(entries)));
  }

  function save() {
    const rows = parts.map((part) => [handout.student, part.problem, part.name, answerOf(part), handout.tag]);
    const lines = ["student_id,problem,part,answer,assignment", ...rows.map((row) => row.map(csvCell).join(","))];
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" }));
    link.download = handout.file;
    link.click();
    report("saved");
  }

  withDraft(restore);
  document.addEventListener("input", () => withDraft(keep));
  document.addEventListener("keydown", moveOn);
  document.addEventListener("paste", spread);
  // The same sheet may be open in another tab.
  window.addEventListener("storage", () => withDraft(restore));
  document.getElementById("save").addEventListener("click", save);
})();

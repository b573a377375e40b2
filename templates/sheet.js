"use strict";
(() => {
{% include "grids.js" %}


  const handout = JSON.parse(document.getElementById("handout").textContent);
  const status = document.getElementById("status");
  const parts = [...document.querySelectorAll(".part")].map((element) => ({
    key: JSON.stringify([element.dataset.problem, element.dataset.part]),
    problem: element.dataset.problem,
    name: element.dataset.part,
    ...boxesOf(element),
  }));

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

  function withDraft(use) {
    try {
      use();
      report("kept");
    } catch {
      report("notKept");
    }
    parts.forEach(markGrid);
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
  for (const part of parts) watchGrid(part, (words) => alert(words));
  // The same sheet may be open in another tab.
  window.addEventListener("storage", () => withDraft(restore));
  document.getElementById("save").addEventListener("click", save);
})();

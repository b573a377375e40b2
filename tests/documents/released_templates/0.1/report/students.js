"use strict";
(() => {
  const section = document.getElementById("students");
  const body = section.querySelector("tbody");
  const headings = [...section.querySelectorAll("thead th")];
  const search = section.querySelector("input");
  const tally = section.querySelector("output");
  const rows = [...body.rows];
  const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const searched = rows.map((row) =>
    plain([...row.querySelectorAll("th, td:not(.number), td.quiet")].map((cell) => cell.textContent).join("\n")));

  function filter() {
    const words = plain(search.value).split(/\s+/);
    let shown = 0;
    rows.forEach((row, n) => {
      row.hidden = !words.every((word) => searched[n].includes(word));
      if (!row.hidden) shown += 1;
    });
    tally.value = tally.dataset.words.replace("{shown}", shown).replace("{all}", rows.length);
  }

  function sort(heading, column) {
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const numeric = heading.classList.contains("number");
    const keyed = rows.map((row) => {
      const text = row.cells[column].textContent;
      const key = numeric ? parseFloat(text.replace("−", "-")) : text;
      return { row, key, empty: numeric ? Number.isNaN(key) : !key };
    });
    // A missing score is not a low one: it goes last either way.
    keyed.sort((a, b) => a.empty || b.empty
      ? a.empty - b.empty
      : direction * (numeric ? a.key - b.key : collator.compare(a.key, b.key)));
    body.replaceChildren(); // all at once: taking rows out singly is slow in a long table
    for (const { row } of keyed) body.append(row);
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  }

  headings.forEach((heading, column) =>
    heading.querySelector("button").addEventListener("click", () => sort(heading, column)));
  search.addEventListener("input", filter);
  filter();
})();

// A sheet's boxes and grids, with how each answer is read shown under it as it is typed.

// Resolves to the reply's JSON. Throws an Error whose message is for the student, with any `status`.
export async function send(address, body, method = "POST") {
  let response;
  try {
    response = await fetch(address, { method, body: body instanceof Blob ? body : JSON.stringify(body) });
  } catch {
    throw new Error("The server cannot be reached. Check your connection.");
  }
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  throw Object.assign(new Error(reply?.error ?? "The server did not answer. Try again."), { status: response.status });
}

// Runs `action` once typing pauses, and never twice at once.
export function afterPause(action, milliseconds) {
  let timer;
  let last = Promise.resolve();
  return (wait = milliseconds) => {
    clearTimeout(timer);
    timer = setTimeout(() => (last = last.then(action)), wait);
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

// Cells copied from a spreadsheet fill a grid, starting at the cell that they are pasted into.
function spread({ cells, columns, line }, event) {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  const start = cells.indexOf(event.target);
  if (start < 0 || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const rows = text.split(/\r?\n/).map((row) => row.split("\t"));
  if (!rows.every((row, i) => (start % columns) + row.length <= columns && start + i * columns < cells.length)) {
    line.textContent = `Those cells do not fit here. The grid is ${cells.length / columns} by ${columns}, without its headings.`;
    return;
  }
  rows.forEach((row, i) => row.forEach((value, j) => {
    const cell = cells[start + i * columns + j];
    if (cell.type === "text") cell.value = value.trim();
  }));
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
}

// `address` takes {answers} and gives {readings}. `draft` has each part's boxes by label. `changed` is given a part.
export function liveBoxes(address, draft = {}, changed = () => {}) {
  const parts = [...document.querySelectorAll(".part:has(.whole)")].map((element, place) => {
    const grid = element.querySelector(".cells");
    const line = Object.assign(document.createElement("p"), { className: "reading", id: `reading-${place}` });
    line.setAttribute("aria-live", "polite");
    element.insertBefore(line, element.querySelector(":scope > .example"));
    return {
      element,
      line,
      label: `${element.dataset.problem}.${element.dataset.part}`,
      caption: element.querySelector("[id^=part-]")?.id.replace(/^part-(\d+)-(\w+).*/, "Problem $1 ($2)") ?? element.dataset.part,
      inputs: [...element.querySelectorAll("input")],
      whole: element.querySelector(".whole"),
      cells: grid ? [...grid.querySelectorAll("input")] : [],
      columns: Number(grid?.dataset.columns),
    };
  });
  const answers = () => Object.fromEntries(parts.map((part) => [part.label, answerOf(part)]));

  function show({ line, inputs }, { state, text }) {
    const words = state === "unreadable" ? `Cannot be read. ${text}` : text;
    if (line.textContent !== words) line.textContent = words;
    line.className = `reading ${state}`;
    for (const input of inputs) input.setAttribute("aria-invalid", state === "unreadable");
  }

  // Resolves to the parts that cannot be read.
  async function read() {
    const sent = answers();
    try {
      const { readings } = await send(address, { answers: sent });
      const current = parts.filter((part) => answerOf(part) === sent[part.label] && readings[part.label]);
      for (const part of current) {
        part.shown = sent[part.label];
        show(part, readings[part.label]);
      }
      return current.filter((part) => readings[part.label].state === "unreadable");
    } catch (error) {
      const unread = parts.filter((part) => (part.shown ?? "") !== sent[part.label]);
      for (const part of unread) show(part, { state: "ambiguous", text: `Not read yet. ${error.message}` });
      if (!error.status || error.status === 429 || error.status >= 500) readSoon(5000);
      return [];
    }
  }
  const readSoon = afterPause(read, 350);

  for (const part of parts) {
    // An answer typed whole takes the place of its grid.
    const markGrid = () => part.cells.forEach((cell) => (cell.disabled = Boolean(part.whole.value.trim())));
    part.inputs.forEach((input, place) => {
      if (input.type === "text") input.value = draft[part.label]?.[place] ?? "";
      input.setAttribute("aria-describedby", `${part.line.id} ${input.getAttribute("aria-describedby") ?? ""}`.trim());
    });
    markGrid();
    part.element.addEventListener("input", () => {
      markGrid();
      readSoon();
      changed(part);
    });
    part.element.addEventListener("paste", (event) => spread(part, event));
    part.element.addEventListener("keydown", (event) => {
      const cells = part.cells.filter((cell) => cell.type === "text");
      if (event.key === "Enter" && cells.includes(event.target)) cells[cells.indexOf(event.target) + 1]?.focus();
    });
  }
  if (parts.some(answerOf)) readSoon(0);
  return { parts, answers, read };
}

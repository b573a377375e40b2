// A sheet's boxes and grids, with how each answer is read shown under it as it is typed.

{% include "grids.js" %}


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

// `address` takes {answers} and gives {readings}. `draft` has each part's boxes by label. `changed` is given a part.
export function liveBoxes(address, draft = {}, changed = () => {}) {
  const parts = [...document.querySelectorAll(".part:has(.whole)")].map((element, place) => {
    const line = Object.assign(document.createElement("p"), { className: "reading", id: `reading-${place}` });
    line.setAttribute("aria-live", "polite");
    element.insertBefore(line, element.querySelector(":scope > .example"));
    return {
      ...boxesOf(element),
      line,
      typed: () => [...element.querySelectorAll("input")].map((input) => input.value),
      label: `${element.dataset.problem}.${element.dataset.part}`,
      caption: element.querySelector("[id^=part-]")?.id.replace(/^part-(\d+)-(\w+).*/, "Problem $1 ($2)") ?? element.dataset.part,
    };
  });
  const answers = () => Object.fromEntries(parts.map((part) => [part.label, answerOf(part)]));

  function show({ line, inputs, whole, cells }, { state, text, cell }) {
    const faulty = whole.value.trim() ? whole : cells[cell];
    const where = faulty && faulty !== whole ? `${faulty.getAttribute("aria-label")}: ` : "";
    const words = state === "unreadable" ? `Cannot be read. ${where}${text}` : text;
    if (line.textContent !== words) line.textContent = words;
    line.className = `reading ${state}`;
    for (const input of inputs) input.setAttribute("aria-invalid", state === "unreadable" && input === (faulty ?? input));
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
    part.inputs.forEach((input, place) => {
      if (input.type === "text") input.value = draft[part.label]?.[place] ?? "";
      input.setAttribute("aria-describedby", `${part.line.id} ${input.getAttribute("aria-describedby") ?? ""}`.trim());
    });
    markGrid(part);
    watchGrid(part, (words) => (part.line.textContent = words));
    part.element.addEventListener("input", () => {
      readSoon();
      changed(part);
    });
  }
  if (parts.some(answerOf)) readSoon(0);
  return { parts, answers, read };
}

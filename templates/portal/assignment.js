// An assignment's page: the draft, scans, handing in, and queries.
import { afterPause, liveBoxes, send } from "./boxes.js";

const byId = (id) => document.getElementById(id);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function keepDraft() {
  const unsaved = new Set();
  const status = byId("draft");
  let sending = 0;

  async function save() {
    const parts = [...unsaved];
    if (!parts.length) return;
    unsaved.clear();
    sending += 1;
    try {
      const boxes = Object.fromEntries(parts.map((part) => [part.label, part.typed()]));
      const { saved } = await send("draft", { boxes });
      status.textContent = `Draft saved at ${saved}. Not handed in.`;
      status.classList.remove("bad");
    } catch (error) {
      for (const part of parts) unsaved.add(part);
      status.textContent = `Your draft is not saved. ${error.message}`;
      status.classList.add("bad");
      if (!error.status || error.status === 429 || error.status >= 500) saveSoon(5000);
    } finally {
      sending -= 1;
    }
  }
  const saveSoon = afterPause(save, 1000);
  const warn = (event) => (unsaved.size || sending) && event.preventDefault();
  window.addEventListener("beforeunload", warn);
  document.addEventListener("visibilitychange", () => saveSoon(0));
  return {
    changed(part) {
      unsaved.add(part);
      saveSoon();
    },
    save,
    leave: () => window.removeEventListener("beforeunload", warn),
  };
}

function keepScans({ scans, handedIn, scanBytes }) {
  const fixed = new Set(handedIn.map(([number]) => number));

  async function change(request) {
    byId("hand-in").disabled = true;
    byId("trouble").textContent = "";
    try {
      await request();
    } catch (error) {
      byId("trouble").textContent = error.message;
    }
    byId("hand-in").disabled = false;
  }

  function list(reply) {
    byId("scans").replaceChildren(...reply.scans.map(([number, name]) => {
      const item = make("li");
      const remove = make("button", { type: "button", className: "quiet", textContent: "Remove", ariaLabel: `Remove ${name}` });
      remove.addEventListener("click", () => change(async () => list(await send(`scans/${number}`, {}, "DELETE"))));
      item.append(make("a", { href: `scans/${number}`, textContent: name }), " ", fixed.has(number) ? "(handed in)" : remove);
      return item;
    }));
  }

  list({ scans });
  byId("scan").addEventListener("change", ({ target }) => change(async () => {
    const files = [...target.files];
    target.value = "";
    for (const file of files) {
      if (file.size > scanBytes) throw new Error(`${file.name} is larger than ${scanBytes / 1e6} MB, and was not attached.`);
      list(await send(`scans?${new URLSearchParams({ name: file.name })}`, file));
    }
  }));
}

// What a student should know before a hand-in, which they cannot take back.
function cautionsOn(parts, answers, { triesLeft, lateAgain }) {
  const names = (chosen) => new Intl.ListFormat("en-GB").format(chosen.map((part) => part.caption));
  const unreadable = parts.filter((part) => part.shown === answers[part.label] && part.line.matches(".unreadable"));
  const blank = parts.filter((part) => !answers[part.label]);
  if (blank.length === parts.length && !byId("scans").children.length) return [];
  return [
    unreadable.length && `${names(unreadable)} cannot be read.`,
    triesLeft && blank.length && `${names(blank)} ${blank.length > 1 ? "are" : "is"} blank, and this uses a try.`,
    triesLeft === 1 && "It is your last try.",
    lateAgain && "You have handed in before, and this later hand-in can bring a late penalty on your whole score.",
  ].filter(Boolean);
}

function answerSheet(state) {
  const draft = keepDraft();
  const boxes = liveBoxes("readings", state.draft, draft.changed);
  const button = byId("hand-in");
  let warnedOf;
  keepScans(state);

  button.addEventListener("click", async () => {
    const answers = boxes.answers();
    button.disabled = true;
    byId("trouble").textContent = "";
    try {
      // A busy reader must not make anybody late.
      const patience = new Promise((resolve) => setTimeout(resolve, 1500));
      await Promise.race([Promise.all([boxes.read(), draft.save()]), patience]);
      const cautions = cautionsOn(boxes.parts, answers, state);
      if (cautions.length && warnedOf !== JSON.stringify(answers)) {
        warnedOf = JSON.stringify(answers);
        throw new Error(`Nothing is sent yet. ${cautions.join(" ")} Press Hand in again to send it as it is.`);
      }
      const { page } = await send("hand-in", { answers, version: state.version }).catch((error) => {
        throw new Error(`You have no receipt for this. ${error.message}`);
      });
      draft.leave();
      location.assign(page);
    } catch (error) {
      byId("trouble").textContent = error.message;
    }
    button.disabled = false;
  });
}

if (byId("state")) answerSheet(JSON.parse(byId("state").textContent));

byId("query")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await send("queries", Object.fromEntries(new FormData(event.target)));
    event.target.reset();
    location.reload();
  } catch (error) {
    event.target.querySelector("[role=alert]").textContent = error.message;
  }
});

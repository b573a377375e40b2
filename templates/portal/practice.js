// The buttons of the practice pages.
import { liveBoxes, send } from "./boxes.js";

const refusal = document.getElementById("refusal");

function onClick(button, action) {
  button.addEventListener("click", async () => {
    button.disabled = true;
    refusal.textContent = "";
    try {
      await action();
    } catch (error) {
      refusal.textContent = error.message;
    }
    button.disabled = false;
  });
}

for (const button of document.querySelectorAll("[data-draw]")) {
  onClick(button, async () => location.assign((await send(button.dataset.draw, { problem: button.dataset.problem })).address));
}

function stored(use) {
  try {
    return use();
  } catch {
    return null; // the browser allows no storage
  }
}

const mark = document.getElementById("mark");
if (mark) {
  // A phone may reload the page while the student is in their calculator. The address holds their link, so it is no key.
  const key = `practice:${location.pathname.split("/").at(-2)}`;
  const draft = stored(() => JSON.parse(sessionStorage.getItem(key))) ?? {};
  const boxes = liveBoxes("readings", draft, (part) => {
    draft[part.label] = part.typed();
    stored(() => sessionStorage.setItem(key, JSON.stringify(draft)));
  });
  let warnedOf;
  onClick(mark, async () => {
    const answers = boxes.answers();
    // A variant is marked only once, so a slip of typing is pointed out first.
    if (warnedOf !== JSON.stringify(answers) && (await boxes.read()).length) {
      warnedOf = JSON.stringify(answers);
      throw new Error("An answer above cannot be read. Correct it, or press again to have it marked as it is.");
    }
    await send(location.pathname, { answers });
    history.scrollRestoration = "manual";
    scrollTo(0, 0);
    location.reload();
  });
}

// The buttons of the practice pages.
import { liveBoxes, send } from "/boxes.js";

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

const mark = document.getElementById("mark");
if (mark) {
  const boxes = liveBoxes("readings");
  let warnedOf;
  onClick(mark, async () => {
    const answers = boxes.answers();
    // A variant is marked only once, so a slip of typing is pointed out first.
    if (warnedOf !== JSON.stringify(answers) && (await boxes.read()).length) {
      warnedOf = JSON.stringify(answers);
      throw new Error("An answer above cannot be read. Mend it, or press again to have it marked as it is.");
    }
    await send(location.pathname, { answers });
    history.scrollRestoration = "manual";
    scrollTo(0, 0);
    location.reload();
  });
}

// The review list from the keyboard. Each key does what a control of the item in focus does.
"use strict";
(() => {
  const items = [...document.querySelectorAll(".item")];
  if (!items.length) return;
  document.querySelector(".keys").hidden = false;
  const first = document.querySelector(".item[autofocus]");
  // On arrival the top of the page stays in view.
  (first ?? items[0]).focus({ preventScroll: !first });

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const item = event.target.closest(".item");
    if (event.target.matches("input, textarea, select")) {
      if (event.key === "Escape") item?.focus();
      return;
    }
    const key = event.key.toLowerCase();
    const step = { j: 1, k: -1 }[key];
    const control = /^[a-z]$/.test(key) && item?.querySelector(`[data-key=${key}]`);
    if (step) {
      const next = item ? items[items.indexOf(item) + step] : items[0];
      next?.focus({ preventScroll: true });
      next?.scrollIntoView({ block: "nearest" });
    } else if (control) {
      event.preventDefault();
      if (control.matches("input")) {
        control.focus();
        control.select();
      } else if (!event.repeat) control.click(); // a key that is held down must not decide the next item too
    }
  });
})();

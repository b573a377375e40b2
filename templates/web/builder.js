// Saves the builder's form as it changes, and keeps the preview and the audit up to date. The form works without this.
"use strict";
{
  const PAUSE = 400; // milliseconds without typing before a save
  const form = document.getElementById("builder");
  const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");
  const refusalIn = (page) => page.querySelector("[role=alert]")?.textContent ?? "The service did not accept this.";
  let variant = 1;

  // One request at a time for each pane. Changes that are made meanwhile lead to one more.
  function follower(pane) {
    let running = false;
    let wanted = false;
    return async () => {
      wanted = true;
      if (!pane || running) return;
      running = true;
      pane.classList.add("waiting");
      if (!pane.dataset.filled) pane.textContent = "Working…";
      while (wanted) {
        wanted = false;
        try {
          const page = await parsed(await fetch(`${pane.dataset.from}&variant=${variant}`));
          const result = page.getElementById("result");
          for (const fold of pane.querySelectorAll("details[id]")) page.getElementById(fold.id)?.toggleAttribute("open", fold.open);
          pane.replaceChildren(...(result ? result.childNodes : [refusalIn(page)]));
          pane.dataset.filled = "yes";
        } catch {
          pane.textContent = "The service does not answer.";
        }
      }
      pane.classList.remove("waiting");
      running = false;
    };
  }
  const [preview, audit] = ["preview", "audit"].map((id) => follower(document.getElementById(id)));
  preview();
  audit();

  // Make `old` like `fresh` in place, so that the focus, the caret and the open folds stay.
  function morph(old, fresh) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
      return;
    }
    const typing = old === document.activeElement && old.matches("textarea, input:not([type=checkbox], [type=file])");
    const { value, checked } = fresh;
    const kept = (name) => name === "open" || (typing && (name === "value" || name === "type"));
    for (const { name } of [...old.attributes]) if (!kept(name) && !fresh.hasAttribute(name)) old.removeAttribute(name);
    for (const { name, value } of fresh.attributes) if (!kept(name) && old.getAttribute(name) !== value) old.setAttribute(name, value);
    if (!old.matches("textarea")) morphChildren(old, fresh);
    if (old.matches("input, select, textarea") && !typing && old.value !== value) old.value = value;
    if (old.matches("[type=checkbox]")) old.checked = checked;
  }

  function morphChildren(old, fresh) {
    const key = (node) => `${node.nodeName} ${node.id ?? ""} ${node.nodeName === "INPUT" && node.type === "hidden"}`;
    const spare = [...old.childNodes];
    const pairs = [...fresh.childNodes].map((node) => {
      const found = spare.findIndex((each) => key(each) === key(node));
      return [found < 0 ? null : spare.splice(found, 1)[0], node];
    });
    for (const node of spare) node.remove();
    let last = null;
    for (const [match, node] of pairs) {
      if (match) morph(match, node);
      const placed = match ?? node;
      // Moving an element takes the focus from it, so the others are moved round the one that has it.
      const next = last ? last.nextSibling : old.firstChild;
      if (placed !== next && !match?.contains(document.activeElement)) old.insertBefore(placed, next);
      last = placed;
    }
  }

  // Whether the box would stand for another entry in `page`: an emptied row has gone, or a grid has another size.
  function wouldShift(box, page) {
    const grid = box.closest(".matrix");
    if (grid) return grid.children.length !== page.getElementById(box.name)?.querySelector(".matrix")?.children.length;
    const rows = [...(box.closest(".rows")?.children ?? [])].slice(0, -1);
    return rows.some((row) => ![...row.querySelectorAll("[name]")].some((each) => each.value.trim()));
  }

  if (form) {
    let dirty = false;
    let saving = null;
    let timer;
    const say = (words) => (document.getElementById("saved").textContent = words);
    const refused = () => document.getElementById("refusal") !== null; // only the Save button goes on from there

    async function send() {
      dirty = false;
      const body = new FormData(form);
      body.set("do", "autosave");
      const response = await fetch(form.getAttribute("action"), { method: "POST", body });
      const page = await parsed(response);
      const fresh = page.getElementById("builder");
      if (!fresh) throw new Error(refusalIn(page));
      const changed = form.elements.based_on.value !== fresh.elements.based_on.value;
      if (response.ok) form.elements.based_on.value = fresh.elements.based_on.value;
      if (!dirty && (!response.ok || !wouldShift(document.activeElement, page))) {
        morph(form, fresh);
        const title = document.getElementById("draft-title");
        if (title) title.textContent = page.getElementById("draft-title").textContent;
        if (!response.ok) document.getElementById("refusal").scrollIntoView();
      } else if (!dirty) {
        say("Saved.");
        document.activeElement.addEventListener("blur", edited, { once: true });
      }
      if (changed && response.ok) {
        preview();
        audit();
      }
    }

    // Resolves when all that was typed has been sent, or cannot be.
    function save() {
      clearTimeout(timer);
      saving ??= (async () => {
        try {
          await null;
          while (dirty && !refused()) await send();
        } catch (error) {
          dirty = true;
          say(`Not saved. ${error instanceof TypeError ? "The service does not answer." : error.message}`);
        }
        saving = null;
      })();
      return saving;
    }

    function edited() {
      dirty = true;
      if (refused()) return;
      say("Saving…");
      clearTimeout(timer);
      timer = setTimeout(save, PAUSE);
    }
    for (const name of ["input", "change"]) form.addEventListener(name, edited);

    // A button sends the form itself, but must wait for a save that is under way, or the form would be stale.
    document.addEventListener(
      "submit",
      (event) => {
        const { target, submitter } = event;
        const stop = () => (event.preventDefault(), event.stopPropagation());
        if (saving) {
          stop();
          saving.then(() => target.requestSubmit(submitter?.isConnected ? submitter : null));
        } else if (submitter?.dataset.ask && !confirm(submitter.dataset.ask)) stop();
        else {
          clearTimeout(timer);
          dirty = false;
        }
      },
      true,
    );

    document.addEventListener("click", (event) => {
      const link = event.target.closest("a[href]");
      if (link?.hash) document.getElementById(decodeURIComponent(link.hash.slice(1)))?.closest("details")?.setAttribute("open", "");
      else if (link && !link.target && !event.ctrlKey && !event.metaKey && (dirty || saving)) {
        event.preventDefault();
        save().then(() => location.assign(link.href));
      }
    });
    addEventListener("beforeunload", (event) => (dirty || saving) && event.preventDefault());

    const another = document.getElementById("another");
    another.hidden = false;
    another.addEventListener("click", () => {
      variant += 1;
      preview();
    });
  }
}

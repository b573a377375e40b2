// Conveniences only: every page works without this file.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// The token is in the cookie now, and an outcome is shown once: neither belongs in a bookmark or a reload.
const address = new URL(location);
for (const name of ["token", "job"]) address.searchParams.delete(name);
history.replaceState(null, "", address);

// Not sooner: following a link stops the page from loading.
addEventListener("load", () => all("[data-download]").forEach((link) => link.click()));

async function watch(card) {
  const status = card.querySelector("[role=status]");
  const bar = card.querySelector("progress");
  try {
    const job = await (await fetch(`/api/jobs/${card.dataset.job}`)).json();
    if (job.state !== "running") return location.replace(location.href);
    status.textContent = job.total ? `${job.stage}: ${job.done} of ${job.total}` : job.stage;
    if (job.done < job.total) Object.assign(bar, { max: job.total, value: job.done });
    else bar.removeAttribute("value");
  } catch {
    status.textContent = "The service does not answer. Is vibgrade serve still running?";
  }
  setTimeout(watch, 300, card);
}
all("[data-job]").forEach(watch);

// Offer only the tasks that a system has, and the values that the pair has.
function narrow(row, offered) {
  const [system, task, values] = all("select", row);
  const allow = (select, fits) => {
    for (const option of select.options) option.disabled = option.value !== "" && !fits(option.value);
    if (select.selectedOptions[0].disabled) select.value = [...select.options].find((each) => !each.disabled).value;
  };
  allow(task, (name) => !system.value || `${system.value}/${name}` in offered);
  const family = `${system.value}/${task.value}`;
  if (values) allow(values, (style) => offered[family]?.includes(style) ?? true);
}
for (const form of all("[data-offered]")) {
  const offered = JSON.parse(form.dataset.offered);
  for (const row of all("[data-family]", form)) {
    narrow(row, offered);
    row.addEventListener("change", () => narrow(row, offered));
  }
}
for (const form of all("[data-follow]")) form.addEventListener("change", () => form.submit());

// A large upload takes a while, and a second click would start the job twice.
for (const form of all("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    if (form.ariaBusy || (question && !confirm(question))) return event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), 5000); // in case the upload was stopped
  });
}

for (const zone of all(".drop")) {
  const input = zone.querySelector("input");
  for (const name of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(name, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", name === "dragover");
      if (name !== "drop") return;
      const { files, items } = event.dataTransfer;
      if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory)) alert("Zip the folder, and drop the zip.");
      else if (files.length > 1 && !input.multiple) alert("Drop one file here.");
      else input.files = files;
    });
  }
}

for (const search of all("[data-filter]")) {
  search.hidden = false;
  search.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    for (const row of all(`#${search.dataset.filter} tbody tr`)) row.hidden = !row.textContent.toLowerCase().includes(wanted);
  });
}

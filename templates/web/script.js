// Enter goes on to the next box, and saves only from the button.
"use strict";
document.querySelector("form.script").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll("input:not([type=hidden]), button")];
  const later = stops.slice(stops.indexOf(event.target) + 1);
  later.find((stop) => !stop.closest("details:not([open])")).focus();
});

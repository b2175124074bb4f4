// Every page works without this script. It only saves a wait or a click.
"use strict";

// What is slow to work out comes after the page.
for (const place of document.querySelectorAll("[data-load]")) {
  place.setAttribute("aria-busy", "true");
  fetch(place.dataset.load, { redirect: "error" })
    .then((answer) => (answer.ok ? answer.text() : ""), () => "")
    .then((html) => {
      place.innerHTML = html;
      place.removeAttribute("aria-busy");
    });
}

// Files that the server would refuse are not sent at all.
document.addEventListener("change", ({ target: input }) => {
  if (!input.matches("input[data-most]")) return;
  const { most, tooLarge, mostFiles, tooMany } = input.dataset;
  const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
  input.setCustomValidity(input.files.length > Number(mostFiles) ? tooMany : bytes > Number(most) ? tooLarge : "");
  input.reportValidity();
});

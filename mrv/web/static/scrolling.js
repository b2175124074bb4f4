// What scrolls within the page, as a wide table does on a phone, can be reached and scrolled with the keyboard.
"use strict";

{
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const scrolls = target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight;
      if (scrolls) target.setAttribute("tabindex", "0");
      else target.removeAttribute("tabindex");
    }
  });
  for (const box of document.querySelectorAll(".card, .notice ul, .sheet")) watcher.observe(box);
}

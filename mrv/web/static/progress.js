// While the user waits, this says what is happening, and keeps the same thing from being sent twice.
// Every page works without it. A bar has a length only where the work can be counted.
"use strict";

{
  const QUIET_MS = 1000; // A shorter wait shows nothing.
  const ASK_MS = 400;
  const SPEAK_MS = 10000;
  // How often in a row the server may know nothing of a request before the wait is over. A link may have been a
  // download, which ends unseen. A form leads on to another page, unless the user has stopped the browser.
  const PATIENCE = { link: 2, form: 25 };

  const panel = document.getElementById("progress");
  const words = panel.dataset;
  const part = (name) => document.getElementById(`progress-${name}`);
  const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

  // What the user is waiting for: the link or form that began it, since when, and its latest step.
  let wait = null;

  function begin(origin) {
    end();
    origin.setAttribute("aria-busy", "true");
    wait = { origin, since: Date.now(), spoken: 0, step: { what: words.waiting }, clock: setInterval(draw, 250) };
    return wait;
  }

  function end() {
    if (!wait) return;
    clearInterval(wait.clock);
    wait.origin.removeAttribute("aria-busy");
    wait = null;
    panel.hidden = true;
    part("spoken").textContent = "";
  }

  function draw() {
    const { what, done, total } = wait.step;
    const now = Date.now();
    if (now - wait.since < QUIET_MS) return;
    const bar = panel.querySelector("progress");
    if (total) bar.value = done / total;
    else bar.removeAttribute("value");
    part("what").textContent = what;
    part("time").textContent = filled(words.seconds, { seconds: Math.floor((now - wait.since) / 1000) });
    panel.hidden = false;
    if (now - wait.spoken > SPEAK_MS) {
      part("spoken").textContent = what;
      wait.spoken = now;
    }
  }

  async function stepOf(address) {
    try {
      const query = new URLSearchParams({ of: decodeURIComponent(new URL(address, location).pathname) });
      const answer = await fetch(`${words.address}?${query}`, { redirect: "manual" });
      return (await answer.json()).step;
    } catch {
      return null;
    }
  }

  async function follow(own, address, patience) {
    own.address = address;
    for (let misses = 0; misses < patience; ) {
      await pause(ASK_MS);
      if (wait !== own || own.address !== address) return;
      const step = await stepOf(address);
      own.step = step ?? { what: words.waiting };
      misses = step ? 0 : misses + 1;
    }
    if (wait === own) end();
  }

  // Only the browser knows how much of an upload has gone, and it tells only a script that sends it.
  function sendFiles(form, submitter, address) {
    const own = begin(form);
    const request = new XMLHttpRequest();
    request.upload.addEventListener("progress", ({ loaded, total }) => {
      const what = filled(words.sending, { done: megabytes(loaded), total: megabytes(total) });
      own.step = { what, done: loaded, total };
    });
    request.upload.addEventListener("load", () => follow(own, address, Infinity));
    request.addEventListener("loadend", () => {
      if (wait !== own) return;
      if (request.status === 204) return goOn(own, request.getResponseHeader("Location"));
      end();
      showRefusal(form, request.responseXML?.querySelector("main"));
    });
    request.open("POST", address);
    request.responseType = "document";
    request.setRequestHeader("X-Upload-Script", "1");
    request.send(new FormData(form, submitter));
  }

  function goOn(own, address) {
    follow(own, address, PATIENCE.form);
    const next = new URL(address, location);
    // A browser would only scroll to an anchor of the page that it is on, so that page gets another address first.
    if (next.hash && next.pathname === location.pathname) history.replaceState(null, "", "?sent");
    location.assign(next);
  }

  function showRefusal(form, main) {
    if (main) {
      const summary = main.querySelector("[autofocus]");
      summary?.removeAttribute("autofocus"); // It works only while a page loads.
      document.querySelector("main").replaceWith(main);
      summary?.focus();
      return;
    }
    form.querySelector(".unsent")?.remove();
    const notice = document.createElement("p");
    notice.className = "notice bad unsent";
    notice.setAttribute("role", "alert");
    notice.textContent = words.failed;
    form.prepend(notice);
  }

  document.addEventListener("submit", (event) => {
    const { target: form, submitter } = event;
    if (event.defaultPrevented) return;
    if (wait?.origin === form) return event.preventDefault();
    // As attributes, since a field named "action" hides the form's own.
    const address = submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? location.href;
    if ([...form.querySelectorAll("input[type=file]")].some((input) => input.files.length)) {
      event.preventDefault();
      sendFiles(form, submitter, address);
    } else {
      follow(begin(form), address, form.getAttribute("method") === "post" ? PATIENCE.form : PATIENCE.link);
    }
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([href^='#'], [target])");
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || link.origin !== location.origin || opensElsewhere || event.defaultPrevented) return;
    if (wait?.origin === link) return event.preventDefault();
    follow(begin(link), link.href, PATIENCE.link);
  });

  window.addEventListener("pageshow", (event) => event.persisted && end());
}

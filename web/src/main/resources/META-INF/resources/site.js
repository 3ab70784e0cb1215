// What the pages need beside htmx. All but the charts and the previews also work without it.
(() => {
  "use strict";
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const toast = document.getElementById("toast");
  const editor = document.getElementById("editor");
  const isPoll = (event) => event.detail.requestConfig?.elt.matches("[data-poll]");
  const all = (selector) => [...document.querySelectorAll(selector)];

  Object.assign(htmx.config, {
    includeIndicatorStyles: false, allowEval: false, allowScriptTags: false, attributesToSettle: [],
    disableInheritance: true, historyEnabled: false, defaultSettleDelay: 0,
    // A form comes back with its errors as a 400.
    responseHandling: [{ code: "200|400", swap: true }, { code: "...", swap: false }],
  });

  function localise() {
    for (const field of all("[data-browser-zone]")) {
      if (field.options && ![...field.options].some((option) => option.value === zone)) {
        field.add(new Option(zone, zone));
      }
      field.value = zone;
      delete field.dataset.browserZone;
    }
    for (const time of all("time[datetime]")) {
      time.textContent = new Date(time.dateTime).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "seconds" in time.dataset ? "medium" : "short" });
    }
  }

  let toastTimer;
  function tell(text, kind) {
    clearTimeout(toastTimer);
    Object.assign(toast, { textContent: text, className: kind });
    // An open dialog would cover it.
    (editor?.open ? editor : document.body).append(toast);
    if (text && kind !== "stale") {
      toastTimer = setTimeout(() => tell("", ""), kind === "bad" ? 20000 : 4000);
    }
  }

  // What moves under a finger would have it miss its button, or press another car's.
  let isPressing = false;
  addEventListener("pointerdown", () => { isPressing = true; });
  ["pointerup", "pointercancel", "blur"].forEach((name) => addEventListener(name, () => { isPressing = false; }));
  addEventListener("htmx:beforeSwap", (event) => {
    event.detail.shouldSwap &&= !(isPressing && event.detail.requestConfig.elt.matches("[data-poll], #preview, #profiles")) && !event.detail.xhr.getResponseHeader("HX-Reswap");
  });
  addEventListener("htmx:configRequest", (event) => {
    if (event.target.matches("[data-poll]")) {
      event.detail.timeout = 30000;
      if (document.hidden) event.preventDefault();
    }
  });

  addEventListener("htmx:afterRequest", (event) => {
    const { xhr, requestConfig } = event.detail;
    if (xhr.status === 204 && requestConfig.verb === "post" && !xhr.getResponseHeader("HX-Redirect")) {
      editor ? editor.close() : location.assign(document.querySelector("[data-closes]").href);
      tell("Saved. The site is being planned again.", "");
      htmx.trigger(document.body, "saved-a-change");
    } else if (xhr.status > 400 || xhr.getResponseHeader("HX-Reswap")) {
      const said = new DOMParser().parseFromString(xhr.responseText, "text/html").querySelector("[role=alert]")?.textContent;
      fail(event, said ?? (xhr.status === 413 ? "The file is too large for this service." : "The service could not answer."));
    } else if (xhr.status && toast.className === (isPoll(event) ? "stale" : "bad")) {
      tell("", "");
    }
  });
  function fail(event, reason) {
    isPoll(event) ? tell(`This page is out of date. ${reason}`, "stale") : tell(reason, "bad");
  }
  ["htmx:sendError", "htmx:timeout"].forEach((name) => addEventListener(name, (event) =>
    fail(event, isPoll(event) ? "The service cannot be reached." : "The service cannot be reached, or a chosen file has changed or is too large.")));

  // An answer that came by itself leaves the focus where somebody may be typing.
  function showError(part, wasAskedFor) {
    // A chosen file's input outlasts the answer, and with it what it said before.
    for (const input of part.querySelectorAll("[hx-preserve][aria-describedby]")) {
      input.ariaInvalid = input.closest(".field").querySelector(".error") ? "true" : null;
    }
    const faulty = part.querySelector("[aria-invalid]");
    const shown = faulty ?? part.querySelector("[role=alert]");
    if (wasAskedFor) shown?.focus({ preventScroll: true });
    (faulty?.closest(".field") ?? shown)?.scrollIntoView({ block: wasAskedFor ? "center" : "nearest" });
  }

  function showChosenFiles() {
    for (const button of all("[data-removes]")) {
      button.hidden = !document.getElementById(button.dataset.removes).files.length;
    }
  }
  addEventListener("change", showChosenFiles);
  addEventListener("pageshow", showChosenFiles);
  addEventListener("click", (event) => {
    const input = document.getElementById(event.target.dataset?.removes);
    if (input) {
      input.value = "";
      input.focus();
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
  });

  // The service takes only short texts in a form, and a long one as a file.
  addEventListener("htmx:configRequest", ({ target, detail }) => {
    for (const { name, value } of target.matches("form") ? target.querySelectorAll("textarea") : []) {
      if (value.length > 500) {
        detail.formData.delete(name);
        detail.formData.set(`long_${name}`, new File([value], name));
      }
    }
  });

  addEventListener("click", async (event) => {
    const text = document.getElementById(event.target.dataset?.copies);
    if (text) {
      getSelection().selectAllChildren(text);
      // A browser has the newer way only on HTTPS.
      const isCopied = await navigator.clipboard?.writeText(text.textContent).then(() => true, () => false) || document.execCommand("copy");
      tell(isCopied ? "Copied." : "It is selected. Copy it with your browser.", "");
    } else if (event.target.matches?.("[data-prints]")) {
      print();
    }
  });

  let opener;
  let isNewLog = false;
  addEventListener("htmx:afterSettle", (event) => {
    localise();
    if (event.target === editor) {
      opener = document.activeElement.id;
      editor.showModal();
    } else if (event.target.id === "chart-data") {
      const { offsets, load, prices, call } = event.target.dataset;
      document.getElementById("charts").dataset.offsets = offsets;
      showChart(document.getElementById("call"), call);
      showChart(document.getElementById("load"), load);
      showChart(document.getElementById("prices"), prices);
    } else if (["options", "car", "new-limit", "new-call", "preview", "profiles", "adding", "settings", "sign-in"].includes(event.target.id)) {
      showChosenFiles();
      if (isNewLog) event.target.querySelector(".notice, h3")?.scrollIntoView({ block: "nearest" });
      isNewLog = false;
      showError(event.target, event.detail.requestConfig.elt.matches("form"));
    }
  });
  // The link that opened it may have been replaced meanwhile.
  editor?.addEventListener("close", () => {
    document.body.append(toast);
    document.getElementById(opener)?.focus();
  });
  editor?.addEventListener("click", (event) => {
    if (event.target.matches("[data-closes]")) {
      event.preventDefault();
      editor.close();
    }
  });

  const log = document.querySelector(".drop input");
  if (log) {
    log.form.addEventListener("change", (event) => {
      const preview = document.getElementById("preview");
      if (event.target === log) {
        // The answers were about another file.
        htmx.trigger(preview, "htmx:abort");
        preview.replaceChildren();
        isNewLog = true;
      }
      if (log.files.length && event.target.name !== "name") {
        htmx.trigger(preview, "reread");
      }
    });
    // A late preview would take the place of the one that the upload's answer is meant for.
    log.form.addEventListener("submit", () => htmx.trigger("#preview", "htmx:abort"));
    // A file that misses the box would otherwise replace the page.
    addEventListener("dragover", (event) => {
      if (event.dataTransfer.types.includes("Files")) {
        event.preventDefault();
        log.parentNode.classList.add("over");
      }
    });
    addEventListener("dragleave", () => log.parentNode.classList.remove("over"));
    addEventListener("drop", (event) => {
      if (event.dataTransfer.files.length) {
        event.preventDefault();
        const first = new DataTransfer();
        first.items.add(event.dataTransfer.files[0]);
        log.files = first.files;
        log.parentNode.classList.remove("over");
        log.parentNode.scrollIntoView({ block: "nearest" });
        log.dispatchEvent(new Event("change", { bubbles: true }));
      }
    });
  }

  localise();
})();

// A type's fields: the filter, and lighting a field's line in the example beside it.
(() => {
  const section = document.getElementById("section-fields");
  const filter = document.getElementById("eb-filter");
  /** @type {Map<HTMLDetailsElement, boolean>} How each fold was before the filter opened it. */
  const before = new Map();
  /** @type {WeakMap<Element, Map<string, Element[]>>} */
  const keysByExample = new WeakMap();

  /**
   * Shows the rows that have every word, and the rows that they are inside.
   * @param {string} query
   * @returns {void}
   */
  function applyFilter(query) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const rows = [...(section?.querySelectorAll(".field") ?? [])];
    const matches = rows.filter((row) => words.every((word) => row.textContent?.toLowerCase().includes(word)));
    const shown = new Set(matches);
    for (const row of matches) {
      for (let fold = row.closest(".inner"); fold && !shown.has(fold); fold = fold.parentElement?.closest(".inner") ?? null) {
        shown.add(fold).add(fold.previousElementSibling ?? fold);
      }
    }
    for (const row of rows) row.toggleAttribute("hidden", !shown.has(row));
    for (const fold of section?.querySelectorAll("details") ?? []) {
      if (!before.has(fold)) before.set(fold, fold.open);
      fold.hidden = !shown.has(fold);
      fold.open = words.length > 0 || (before.get(fold) ?? true);
    }
    if (words.length === 0) before.clear();
    filter?.nextElementSibling?.replaceChildren(words.length > 0 ? `${matches.length} of ${rows.length}` : "");
  }

  /**
   * @param {Element} code Highlighted JSON.
   * @returns {Map<string, Element[]>} The keys, by dotted path. An array adds nothing to a path.
   */
  function keysOf(code) {
    /** @type {Map<string, Element[]>} */
    const keys = new Map();
    /** @type {string[]} */
    const path = [];
    for (const node of code.childNodes) {
      if (node instanceof Element && node.matches(".key")) {
        path[path.length - 1] = node.textContent?.slice(1, -1) ?? "";
        keys.set(path.join("."), [...(keys.get(path.join(".")) ?? []), node]);
      } else if (node instanceof Text) {
        for (const brace of node.data.match(/[{}]/g) ?? []) {
          if (brace === "{") path.push("");
          else path.pop();
        }
      }
    }
    return keys;
  }

  /**
   * @param {Event} event
   * @returns {void}
   */
  function light({ target }) {
    const code = document.querySelector(".example[open] code");
    if (!code?.parentElement || !(target instanceof Element) || target.closest(".samples")) return;
    for (const old of code.querySelectorAll(".pointed")) old.classList.remove("pointed");
    const keys = keysByExample.get(code) ?? keysOf(code);
    keysByExample.set(code, keys);
    // A path that is on the page twice has a number after its second anchor.
    const found = keys.get(target.closest(".field")?.id.replace(/^\.|~\d+$/g, "") ?? "") ?? [];
    for (const key of found) key.classList.add("pointed");
    const [frame, line] = [code.parentElement.getBoundingClientRect(), found[0]?.getBoundingClientRect()];
    if (line && (line.top < frame.top || line.bottom > frame.bottom)) code.parentElement.scrollTop += line.top - frame.top - frame.height / 3;
  }

  if (filter instanceof HTMLInputElement) {
    filter.addEventListener("input", () => applyFilter(filter.value));
    // A link may lead to a row that is filtered out.
    addEventListener("hashchange", () => {
      const target = document.querySelector(":target");
      if (!target?.closest("[hidden]")) return;
      applyFilter((filter.value = ""));
      for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
      target.scrollIntoView();
    });
  }
  addEventListener("pointerover", light);
  addEventListener("focusin", light);
})();

// Search. The index is a script, loaded on first use, so that it works from file:// too.
/* global make */
(() => {
  /** @typedef {{pages: [string, string][], entries: [number, number, string, string, string][]}} SearchIndex */
  /** @typedef {{kind: number, page: [string, string], text: string, anchor: string, names: string[], all: string}} Entry */
  const KINDS = ["event", "link type", "type", "edition", "guide", "operation", "field", "field", "heading", "value", "service", "channel"];
  /** Among equal matches, the kinds come in this order. */
  const ORDER = [0, 10, 1, 2, 11, 3, 4, 5, 6, 7, 8, 9];
  const ENVELOPE_FIELD = 6;
  const MOST_HITS = 40;
  const root = document.documentElement.dataset.root ?? "";
  const dialog = document.getElementById("eb-search");
  if (!(dialog instanceof HTMLDialogElement)) return;
  const input = /** @type {HTMLInputElement} */ (dialog.querySelector("input"));
  const list = /** @type {HTMLElement} */ (dialog.querySelector("[role=listbox]"));
  const status = /** @type {HTMLElement} */ (dialog.querySelector("[role=status]"));
  /** @type {Promise<Entry[]> | undefined} */
  let loading;
  let selected = 0;

  /** @returns {Promise<Entry[]>} */
  async function load() {
    const script = make("script", { src: `${root}search-index.js` });
    await new Promise((resolve, reject) => {
      script.addEventListener("load", resolve);
      script.addEventListener("error", reject);
      document.head.append(script);
    });
    /** @type {SearchIndex} */
    const index = Reflect.get(window, "eventbookSearch");
    return index.entries.map(([kind, page, text, anchor, others]) => {
      const isField = KINDS[kind] === "field";
      const names = [text, ...(isField ? [text.slice(text.lastIndexOf(".") + 1)] : others.split("\n"))];
      const all = `${names.join(" ")} ${index.pages[page][1]}`.toLowerCase();
      return { kind, page: index.pages[page], text, anchor: anchor || (isField ? text : ""), names, all };
    });
  }

  /**
   * @param {Entry} entry
   * @param {string} query
   * @param {string[]} words The query's, in lower case.
   * @returns {number} Lower is better, and -1 is no match.
   */
  function rank(entry, query, words) {
    if (!words.every((word) => entry.all.includes(word))) return -1;
    const [names, joined] = [entry.names.map((name) => name.toLowerCase()), words.join("")];
    const tests = [
      () => entry.names.includes(query),
      () => names.includes(joined) || names.includes(query.toLowerCase()),
      () => names.some((name) => name.startsWith(joined)),
      () => words.every((word) => names.some((name) => name.includes(word))),
      // The other words name the page, as in "artifact identity".
      () => words.some((word) => names.some((name) => name.includes(word))),
    ];
    return tests.findIndex((test) => test());
  }

  /**
   * @param {Entry} entry
   * @param {number} index
   * @returns {HTMLElement}
   */
  function hit({ kind, page, text, anchor, names }, index) {
    const isHere = kind === ENVELOPE_FIELD && document.getElementById(anchor) !== null;
    const href = (isHere ? "" : root + page[0]) + (anchor && `#${encodeURIComponent(anchor)}`);
    const place = KINDS[kind] === "value" && anchor ? `${anchor} in ${page[1]}` : page[1];
    const context = kind === ENVELOPE_FIELD ? "In every event that shares it" : page[1] === text ? names[1] : place;
    const parts = [make("span", {}, text), make("small", {}, KINDS[kind]), make("small", {}, context)];
    return make("a", { href, role: "option", id: `eb-hit-${index}`, tabindex: "-1" }, ...parts);
  }

  /** @returns {Promise<void>} */
  async function search() {
    const entries = await (loading ??= load()).catch(() => (loading = undefined));
    const query = input.value.trim();
    const words = query.toLowerCase().split(/\s+/);
    const ranked = (query ? (entries ?? []) : []).flatMap((entry) => {
      const order = rank(entry, query, words);
      return order < 0 ? [] : [{ entry, order }];
    });
    ranked.sort((a, b) => a.order - b.order || ORDER.indexOf(a.entry.kind) - ORDER.indexOf(b.entry.kind) || a.entry.text.length - b.entry.text.length);
    list.replaceChildren(...ranked.slice(0, MOST_HITS).map(({ entry }, index) => hit(entry, index)));
    list.hidden = ranked.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    const found = query ? `${ranked.length || "Nothing"} found. ` : "";
    status.textContent = entries ? `${found}Arrow keys choose, Enter opens, Escape closes.` : "The index did not load.";
    select(0);
  }

  /**
   * @param {number} index
   * @returns {void}
   */
  function select(index) {
    selected = (index + list.children.length) % (list.children.length || 1);
    for (const [at, option] of [...list.children].entries()) option.setAttribute("aria-selected", String(at === selected));
    input.setAttribute("aria-activedescendant", list.children[selected]?.id ?? "");
    list.children[selected]?.scrollIntoView({ block: "nearest" });
  }

  const open = () => {
    if (!dialog.open) dialog.showModal();
    input.select();
    search();
  };
  document.getElementById("eb-search-open")?.addEventListener("click", open);
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input[type=text], textarea");
    if (event.key === "/" ? isTyping : !(event.key === "k" && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    open();
  });
  input.addEventListener("input", search);
  input.addEventListener("keydown", async (event) => {
    if (!["ArrowDown", "ArrowUp", "Enter"].includes(event.key) || event.isComposing) return;
    event.preventDefault();
    if (event.key !== "Enter") return select(selected + (event.key === "ArrowDown" ? 1 : -1));
    // A quick typist gets here before the index does.
    if (list.hidden) await search();
    const option = list.children[selected];
    if (option instanceof HTMLElement) option.click();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || (target instanceof Element && target.closest("a"))) dialog.close();
  });
})();

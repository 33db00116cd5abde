// The search dialog.
/* global make, Lookup */
(() => {
  const MOST_HITS = 20;
  /** How long a pause in typing must be before more of the index is loaded, in milliseconds. */
  const PAUSE = 60;
  const root = document.documentElement.dataset.root ?? "";
  const dialog = document.getElementById("eb-search");
  if (!(dialog instanceof HTMLDialogElement)) return;
  const input = /** @type {HTMLInputElement} */ (dialog.querySelector("input"));
  const list = /** @type {HTMLElement} */ (dialog.querySelector("[role=listbox]"));
  const status = /** @type {HTMLElement} */ (dialog.querySelector("[role=status]"));
  const lookup = new Lookup(root);
  let [selected, timer, shown] = [0, 0, ""];

  /**
   * @param {string} words
   * @param {string[]} terms
   * @returns {(Node | string)[]} The part of `words` around the first of `terms`, with each of them marked.
   */
  function snippet(words, terms) {
    const pattern = new RegExp(`(${terms.join("|")})`, "iu");
    const first = Math.max(words.search(pattern), 0);
    const start = first < 50 ? 0 : Math.min(words.indexOf(" ", first - 45) + 1 || first - 20, first);
    const text = `${start > 0 ? "…" : ""}${words.slice(start, start + 150)}${words.length > start + 150 ? "…" : ""}`;
    return text.split(pattern).map((piece, at) => (at % 2 ? make("mark", {}, piece) : piece));
  }

  /**
   * @param {Entry} entry
   * @param {number} index
   * @param {string[]} terms
   * @returns {HTMLElement}
   */
  function hit({ kind, url, page, text, anchor, other, words, isDeprecated }, index, terms) {
    const isCommon = kind === "common field";
    const href = (isCommon && document.getElementById(anchor) ? "" : root + url) + (anchor && `#${encodeURIComponent(anchor)}`);
    const place = kind === "value" && anchor ? `${anchor} in ${page}` : page;
    const context = isCommon ? "In every event that shares it" : page === text ? other : place;
    const parts = [make(isDeprecated ? "s" : "span", {}, text), make("small", {}, `${isDeprecated ? "deprecated " : ""}${isCommon ? "field" : kind}`)];
    if (context) parts.push(make("small", {}, context));
    if (words) parts.push(make("small", { class: "snippet" }, ...snippet(words, terms)));
    return make("a", { href, role: "option", id: `eb-hit-${index}`, tabindex: "-1" }, ...parts);
  }

  /** @returns {Promise<void>} */
  async function search() {
    clearTimeout(timer);
    const query = input.value.trim();
    const found = await (query ? lookup.find(query, MOST_HITS) : lookup.load("index").then(() => null)).catch(() => undefined);
    if (query !== input.value.trim()) return;
    shown = query;
    list.replaceChildren(...(found?.entries.map((entry, index) => hit(entry, index, found.terms)) ?? []));
    list.hidden = list.children.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    const count = found ? `${found.count || "Nothing"} found. ` : "";
    status.textContent = found === undefined ? "The index did not load." : `${count}Arrow keys choose, Enter opens, Escape closes.`;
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
    const isTyping = event.target instanceof Element && event.target.matches("input[type=text], input[type=search], textarea");
    if (event.key === "/" ? isTyping : !(event.key === "k" && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    open();
  });
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, PAUSE);
  });
  input.addEventListener("keydown", async (event) => {
    if (!["ArrowDown", "ArrowUp", "Enter"].includes(event.key) || event.isComposing) return;
    event.preventDefault();
    // A quick typist gets here before the index does.
    if (shown !== input.value.trim()) await search();
    if (event.key !== "Enter") return select(selected + (event.key === "ArrowDown" ? 1 : -1));
    const option = list.children[selected];
    if (option instanceof HTMLElement) option.click();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || (target instanceof Element && target.closest("a"))) dialog.close();
  });
})();

// Finds entries in the search index. Its parts are scripts, loaded when needed, so that it works from file:// too.
// src/site/search/ makes them.
/* global make */
/* exported Lookup */

/** @typedef {[string, string[], number]} Term The term, its entries by standing, and whether some were left out. */
/** @typedef {{kind: string, url: string, page: string, text: string, anchor: string, other: string, words: string, isDeprecated: boolean}} Entry */
/** @typedef {{costs: Map<number, number>, terms: string[], isPartial: boolean}} Match What one word of a query finds. A lower cost is better. */

class Lookup {
  static UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]+/gu;
  /** For a whole name, a word of a name, a word of a description, and a word of the page's name. */
  static COSTS = [0, 2, 8, 12];

  /** @param {string} root */
  constructor(root) {
    this.root = root;
    /** @type {Map<string, Promise<any>>} */
    this.parts = new Map();
  }

  /**
   * @param {string} name
   * @returns {Promise<any>}
   */
  load(name) {
    const loading = this.parts.get(name) ?? new Promise((resolve, reject) => {
      const script = make("script", { src: `${this.root}search/${name}.js` });
      script.addEventListener("load", () => resolve(Reflect.get(script, "content")));
      script.addEventListener("error", () => reject(this.parts.delete(name)));
      document.head.append(script);
    });
    this.parts.set(name, loading);
    return loading;
  }

  /**
   * @param {string} query
   * @returns {string[]} In lower case. Where a script has no spaces, each letter with the next is a word.
   */
  static words(query) {
    const pairs = (/** @type {string} */ run) => ` ${[...run.slice(1)].map((_, at) => run.slice(at, at + 2)).join(" ") || run} `;
    return query.normalize().toLowerCase().replace(Lookup.UNSPACED, pairs).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  }

  /**
   * @param {string} start
   * @param {number} most
   * @returns {Promise<Term[]>} The first parts that may have terms which begin with `start`.
   */
  async termsFrom(start, most) {
    /** @type {string[]} */
    const firsts = (await this.load("index")).terms;
    const own = firsts.map((_, at) => at).filter((at) => firsts[at] <= `${start}\uffff` && !(firsts[at + 1] <= start));
    return (await Promise.all(own.slice(0, most).map((at) => this.load(`terms-${at}`)))).flat();
  }

  /**
   * @param {string} a
   * @param {string} b
   * @returns {number} How many letters must be added, dropped, changed or swapped to make one the other.
   */
  static distance(a, b) {
    const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
    for (let i = 1; i <= a.length; i++) {
      rows.push([i]);
      for (let j = 1; j <= b.length; j++) {
        const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
        rows[i][j] = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]), swapped);
      }
    }
    return rows[a.length][b.length];
  }

  /**
   * @param {string} word
   * @returns {Promise<Term[]>} Those that are a slip of the finger away. In a big index, they begin as it does.
   */
  async termsLike(word) {
    const isSmall = (await this.load("index")).terms.length <= 10;
    const near = isSmall ? [this.termsFrom("", 10)] : [this.termsFrom(word.slice(0, 3), 2), this.termsFrom(word.slice(0, 2), 2), this.termsFrom(word[1] + word[0] + word[2], 1)];
    const terms = [...new Set((await Promise.all(near)).flat())];
    const within = (/** @type {number} */ most) => terms.filter(([term]) => Math.abs(term.length - word.length) <= most && Lookup.distance(word, term) <= most);
    const nearest = within(1);
    return nearest.length > 0 || word.length < 8 ? nearest : within(2);
  }

  /**
   * @param {string} word
   * @param {boolean} forgives Whether to try for a slip, if no term begins with it.
   * @returns {Promise<Match>}
   */
  async match(word, forgives) {
    let terms = (await this.termsFrom(word, 2)).filter(([term]) => term.startsWith(word));
    const isSlip = terms.length === 0 && forgives && word.length > 3;
    if (isSlip) terms = await this.termsLike(word);
    /** @type {Map<number, number>} */
    const costs = new Map();
    for (const [term, lists] of terms) {
      for (const [standing, list] of lists.entries()) {
        const cost = Lookup.COSTS[standing] + (term === word || isSlip ? 0 : 3);
        let number = 0;
        for (const step of list ? list.split(" ") : []) {
          number += parseInt(step, 36);
          costs.set(number, Math.min(cost, costs.get(number) ?? cost));
        }
      }
    }
    return { costs, terms: isSlip ? terms.map(([term]) => term) : [word], isPartial: terms.some(([, , isCut]) => isCut) };
  }

  /**
   * @param {number} number
   * @returns {Promise<Entry>}
   */
  async entry(number) {
    /** @type {number[]} */
    const counts = (await this.load("index")).entries;
    let [part, place] = [0, number];
    while (place >= counts[part]) place -= counts[part++];
    const [kind, url, page, text, anchor, other, words, deprecated] = (await this.load(`entries-${part}`))[place];
    return { kind, url, page, text, anchor, other: other ?? "", words, isDeprecated: deprecated === 1 };
  }

  /**
   * @param {string} query
   * @param {number} most
   * @returns {Promise<{entries: Entry[], count: number, terms: string[]}>} The best entries, how many match, and the words to mark.
   */
  async find(query, most) {
    const words = Lookup.words(query).slice(0, 6);
    const whole = query.normalize().toLowerCase().replace(/[^\p{L}\p{M}\p{N}]/gu, "");
    const [asName, ...matches] = await Promise.all([this.match(whole, false), ...words.map((word) => this.match(word, true))]);
    const [rarest] = matches.toSorted((a, b) => Number(a.isPartial) - Number(b.isPartial) || a.costs.size - b.costs.size);
    /** @type {Map<number, number>} */
    const costs = new Map();
    for (const number of rarest?.costs.keys() ?? []) {
      // A list that was cut short cannot rule an entry out. Its text does that below.
      const own = matches.map(({ costs, isPartial }) => costs.get(number) ?? (isPartial ? 11 : Infinity));
      if (Math.min(...own) < Lookup.COSTS[3] && !own.includes(Infinity)) costs.set(number, own.reduce((sum, cost) => sum + cost) / own.length);
    }
    for (const [number, cost] of words.length > 1 ? asName.costs : []) {
      if (cost < Lookup.COSTS[2]) costs.set(number, Math.min(cost - 1, costs.get(number) ?? cost));
    }
    const best = [...costs].sort((a, b) => a[1] - b[1] || a[0] - b[0]).slice(0, most);
    const entries = await Promise.all(best.map(([number]) => this.entry(number)));
    const kept = entries.filter(({ page, text, words }, at) => matches.every((match) => {
      const all = `${page} ${text} ${words}`.toLowerCase();
      return match.costs.has(best[at][0]) || asName.costs.has(best[at][0]) || match.terms.some((term) => all.includes(term));
    }));
    // Of names that differ only in letter case, the one that was typed comes first.
    const isTyped = (/** @type {Entry} */ entry) => Number(entry.text === query || entry.other === query);
    return { entries: kept.sort((a, b) => isTyped(b) - isTyped(a)), count: costs.size - entries.length + kept.length, terms: matches.flatMap(({ terms }) => terms) };
  }
}

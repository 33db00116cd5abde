// Shows the changes between the two versions that the reader picks. They are worked out at build
// time, by the same code as `eventbook diff`.
/* global make */
(() => {
  /**
   * @typedef {{path: string, kind: string, step: string, message: string, breaks_producers: boolean,
   *   example: string | null, valid_in: "old" | "new" | null, example_given_up?: boolean}} Change
   */
  const STEPS = ["none", "patch", "minor", "major"];
  const section = /** @type {HTMLElement} */ (document.getElementById("eb-compare"));
  /** @type {{changes: Change[], pairs: Record<string, number[]>}} */
  const data = JSON.parse(section.querySelector("script")?.textContent ?? "");
  const [from, to] = section.querySelectorAll("select");

  /**
   * @param {number} older
   * @param {number} newer
   * @returns {Change[]} For a type with very many versions or branches, some pairs are the sum of their steps.
   */
  function between(older, newer) {
    const steps = () => Array.from({ length: newer - older }, (_, at) => data.pairs[`${older + at} ${older + at + 1}`]);
    return (data.pairs[`${older} ${newer}`] ?? steps().flat()).map((index) => data.changes[index]);
  }

  /** @returns {void} */
  function show() {
    const [older, newer] = [from.selectedIndex, to.selectedIndex].sort((a, b) => a - b);
    const changes = between(older, newer);
    const step = STEPS[Math.max(0, ...changes.map((change) => STEPS.indexOf(change.step)))];
    const verdict = step === "none" ? "No change to the schema or the links" : `A ${step} change`;
    const direction = from.selectedIndex > to.selectedIndex ? `, read from ${to.value} to ${from.value}` : "";
    const isSum = older < newer && !data.pairs[`${older} ${newer}`];
    const remark = isSum ? ". This adds up the versions between, so it may list a change that was later undone." : "";
    section.querySelector("output")?.replaceChildren(make("strong", {}, verdict), direction, remark);
    const items = changes.filter(({ kind }) => kind !== "documentation").map((change) => {
      const path = change.path ? [make("code", {}, change.path), " "] : [];
      const mark = change.breaks_producers ? [" ", make("span", { class: "mark warn" }, "breaks producers")] : [];
      const side = make("summary", {}, `Valid only ${change.valid_in === "old" ? "before" : "after"}`);
      const proof = change.example ? [make("details", { class: "proof" }, side, make("pre", { tabindex: "0" }, change.example))] : [];
      const givenUp = change.example_given_up ? [" ", make("span", { class: "aside" }, "no example: the search gave up")] : [];
      const words = make("div", {}, ...path, change.message, ...mark, ...proof, ...givenUp);
      return make("li", {}, make("span", { class: `step ${change.step}` }, change.step), words);
    });
    const reworded = changes.filter(({ kind }) => kind === "documentation").map(({ path }) => path || "the description");
    if (reworded.length > 0) items.push(make("li", { class: "aside" }, `Reworded: ${[...new Set(reworded)].join(", ")}`));
    section.querySelector("ul")?.replaceChildren(...items);
  }

  for (const [index, select] of [from, to].entries()) {
    select.value = new URLSearchParams(location.search).get(select.name) ?? "";
    if (select.selectedIndex < 0) select.selectedIndex = select.length - 2 + index;
  }
  section.addEventListener("change", () => {
    history.replaceState(null, "", `?${new URLSearchParams({ from: from.value, to: to.value })}`);
    show();
  });
  show();
})();

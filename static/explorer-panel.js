// The explorer's side panel: its controls, the pinned type's links, and paths.
/* global Graph, make */
/* exported Panel */

class Panel {
  /**
   * @param {HTMLFormElement} form
   * @param {Graph} graph
   * @param {() => void} onChange
   */
  constructor(form, graph, onChange) {
    this.form = form;
    this.graph = graph;
    const types = [...graph.types.values()];
    for (const name of ["pin", "from", "to"]) {
      this.select(name).append(new Option("", ""), ...Panel.options(types));
    }
    const editions = graph.data.editions.map(([tag, name]) => new Option(name, tag)).reverse();
    this.select("edition").append(new Option("Latest versions", ""), ...editions);
    this.part("editions").hidden = editions.length === 0;

    const isHidden = (/** @type {string} */ link) => Number(graph.data.hidden.includes(link));
    const links = [...new Set(graph.relations.map(({ link }) => link))].sort();
    for (const link of links.sort((a, b) => isHidden(b) - isHidden(a))) {
      this.part("links").append(make("label", {}, make("input", { type: "checkbox", name: "link", value: link }), link));
    }
    const used = new Set(types.map((type) => type.group));
    for (const [group, color] of graph.data.groups.filter(([name]) => used.has(name))) {
      const box = make("input", { type: "checkbox", name: "group", value: group });
      this.part("groups").append(make("label", { style: `--group:${color}` }, box, make("i", { class: "dot" }), group));
    }

    form.addEventListener("change", ({ target }) => {
      if (target instanceof HTMLSelectElement) graph.set(target.name, target.value);
      if (target instanceof HTMLInputElement) {
        const list = target.name === "group" ? "without" : isHidden(target.value) ? "on" : "off";
        graph.include(list, target.value, target.checked === (list === "on"));
      }
      onChange();
    });
    form.addEventListener("click", ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      graph.set("pin", target.value);
      onChange();
      this.select("pin").focus();
    });
  }

  /**
   * @param {GraphType[]} types
   * @returns {Element[]} Where there are services, events of several may have one name, so each is under its group.
   */
  static options(types) {
    const option = (/** @type {GraphType} */ type) => new Option(type.short, type.key);
    const services = types.filter(({ key }) => key.startsWith("service:"));
    if (services.length === 0) return types.map(option);
    /** @type {Map<string, Element>} */
    const groups = new Map();
    for (const type of new Set([...services, ...types])) {
      const group = groups.get(type.group) ?? make("optgroup", { label: type.group });
      groups.set(type.group, group);
      group.append(option(type));
    }
    return [...groups.values()];
  }

  /**
   * @param {string} name
   * @returns {HTMLSelectElement}
   */
  select(name) {
    return /** @type {HTMLSelectElement} */ (this.form.elements.namedItem(name));
  }

  /**
   * @param {string} name
   * @returns {HTMLElement}
   */
  part(name) {
    return /** @type {HTMLElement} */ (document.getElementById(`eb-${name}`));
  }

  /**
   * @param {string} key
   * @returns {string}
   */
  short(key) {
    return this.graph.types.get(key)?.short ?? key;
  }

  /**
   * @param {Relation[]} present
   * @param {Relation[]} on
   * @param {string[][]} paths
   * @returns {void}
   */
  show(present, on, paths) {
    const { state } = this.graph;
    for (const select of this.form.querySelectorAll("select")) select.value = state.get(select.name) ?? "";
    const links = new Set(present.map(({ link }) => link));
    for (const box of this.form.querySelectorAll("input")) {
      box.checked = box.name === "link" ? this.graph.isLinkOn(box.value) : !state.has("without", box.value);
      if (box.name === "link" && box.parentElement) box.parentElement.hidden = !links.has(box.value);
    }
    this.part("pinned").replaceChildren(...this.pinned(present));
    this.part("paths").replaceChildren(...this.paths(on, paths));
  }

  /**
   * @param {Relation[]} relations
   * @returns {Element[]} All the pinned type's links, those that are switched off too.
   */
  pinned(relations) {
    const type = this.graph.types.get(this.graph.state.get("pin") ?? "");
    if (!type) return [];
    const version = type.versions[this.graph.view()];
    const page = this.graph.view() && version && version !== "latest" ? type.url.replace(/index(?=\.html$)/, version) : type.url;
    const incoming = relations.filter(({ to }) => version && (to === type.key || (to === null && !type.key.includes(":"))));
    return [
      make("h2", {}, make("a", { href: document.documentElement.dataset.root + page }, type.name)),
      make("div", { class: "aside" }, version === "latest" ? "" : version ? `Version ${version}` : "Not in this edition"),
      ...this.list("Links out", relations.filter(({ from }) => from === type.key), "to"),
      ...this.list("Links in", incoming, "from"),
    ];
  }

  /**
   * @param {string} title
   * @param {Relation[]} relations
   * @param {"from" | "to"} end
   * @returns {Element[]}
   */
  list(title, relations, end) {
    /** @type {Map<string, Relation[]>} */
    const byLabel = new Map();
    for (const one of relations) {
      const alike = byLabel.get(one.label) ?? [];
      byLabel.set(one.label, alike);
      alike.push(one);
    }
    const items = [...byLabel].map(([label, alike]) => {
      const ends = alike.map(({ [end]: key }) => {
        return key === null ? " any event" : make("button", { type: "button", value: key }, this.short(key));
      });
      const isRequired = end === "to" && alike[0].required;
      const marks = isRequired ? [" ", make("span", { class: "required" }, "required")] : [];
      return make("li", {}, make("code", {}, label || alike[0].link), ...marks, ...(ends.length > 12 ? [` ${ends.length} in all`] : ends));
    });
    return items.length === 0 ? [] : [make("h3", {}, title), make("ul", {}, ...items)];
  }

  /**
   * @param {Relation[]} relations
   * @param {string[][]} paths
   * @returns {Element[]}
   */
  paths(relations, paths) {
    const [start, goal] = [this.graph.state.get("from"), this.graph.state.get("to")];
    if (!start || !goal) return [];
    if (paths.length === 0) {
      const back = Graph.shortestPaths(goal, start, relations).length > 0 ? " There is one the other way." : "";
      return [make("p", {}, `There is no path by the link types that are switched on.${back}`)];
    }
    const items = paths.map((path) => {
      const steps = path.slice(1).flatMap((key, index) => {
        const ways = relations.filter(({ from, to }) => from === path[index] && (to ?? key) === key);
        return [make("code", {}, `↓ ${ways.map(({ label }) => label).join(", ")}`), this.short(key)];
      });
      return make("li", {}, this.short(start), ...steps);
    });
    return [make("ol", {}, ...items)];
  }
}

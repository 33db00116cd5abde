// The graph explorer: keeps the diagram, the side panel and the URL in step with one state.
/* global Graph, Panel, Camera */
(() => {
  const canvas = /** @type {HTMLElement} */ (document.querySelector("#eb-explorer .canvas"));
  const svg = /** @type {SVGSVGElement} */ (canvas.querySelector("svg"));
  const graph = new Graph(Reflect.get(window, "eventbookGraph"));
  const panel = new Panel(/** @type {HTMLFormElement} */ (document.querySelector("#eb-explorer form")), graph, update);
  const camera = new Camera(canvas, svg, graph.state.get("view"), (view) => {
    graph.set("view", view);
    saveState();
  });
  const nodes = new Map([...svg.querySelectorAll("[data-node]")].map((node) => [node.getAttribute("data-node") ?? "", node]));
  const edges = [...svg.querySelectorAll(".edge[data-from]")].map((element) => ({
    element,
    from: element.getAttribute("data-from") ?? "",
    to: element.getAttribute("data-to") ?? "",
    /** @type {Relation[]} Those that are switched on. */
    relations: [],
  }));
  const names = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
  names.classList.add("names");
  /** @type {string[][]} */
  let paths = [];
  /** @type {Relation[]} */
  let on = [];

  /** @returns {void} */
  function saveState() {
    history.replaceState(null, "", graph.state.size > 0 ? `?${graph.state}` : location.pathname);
  }

  /** @returns {void} */
  function update() {
    const [shown, present] = [graph.shownTypes(), graph.presentRelations()];
    on = present.filter(({ link }) => graph.isLinkOn(link));
    const [start, goal] = [graph.state.get("from"), graph.state.get("to")];
    paths = start && goal && shown.has(goal) ? Graph.shortestPaths(start, goal, on) : [];
    const drawn = on.filter(({ from }) => nodes.has(from));
    for (const [key, node] of nodes) {
      node.classList.toggle("off", !shown.has(key));
      node.classList.toggle("pinned", key === graph.state.get("pin"));
      node.querySelector(".loop")?.classList.toggle("off", !drawn.some(({ from, to }) => from === key && to === key));
    }
    for (const edge of edges) {
      edge.relations = drawn.filter(({ from, to }) => from === edge.from && to === edge.to);
      const { classList } = edge.element;
      classList.toggle("off", edge.relations.length === 0);
      // In a class diagram, dashes say what kind of relation it is.
      if (!edge.element.matches(".uml, .flow")) {
        classList.toggle("optional", !classList.toggle("required", edge.relations.some(({ required }) => required)));
      }
      classList.toggle("common", edge.relations.every(({ link }) => graph.data.hidden.includes(link)));
      edge.element.querySelector("title")?.replaceChildren(edge.relations.map(({ label }) => label).join(", "));
    }
    panel.show(present, on, paths);
    light(null);
    saveState();
  }

  /**
   * Lights the edges of the node that is pointed at, or else the paths, or else the pinned node's.
   * @param {string | null} pointed
   * @returns {void}
   */
  function light(pointed) {
    const key = pointed ?? (paths.length > 0 ? null : graph.state.get("pin"));
    const litNodes = new Set(key ? [key] : paths.flat());
    /** @type {Map<string, {node: string, below: boolean, labels: Set<string>}>} */
    const captions = new Map();
    /** @type {(node: string, below: boolean, relations: Relation[]) => void} */
    const caption = (node, below, relations) => {
      const entry = captions.get(node + below) ?? { node, below, labels: new Set() };
      for (const { label, link } of relations) entry.labels.add(label || link);
      captions.set(node + below, entry);
    };
    const steps = stepsOfPaths();
    for (const { element, from, to, relations } of edges) {
      const isLit = relations.length > 0 && (key ? from === key || to === key : steps.has(`${from}\n${to}`));
      if (!element.classList.toggle("lit", isLit)) continue;
      litNodes.add(from).add(to);
      // The name goes at the far end, where the lines have fanned out.
      const [near, far] = to === key ? [to, from] : [from, to];
      caption(far, box(far).y < box(near).y, relations);
    }
    if (key && nodes.has(key)) {
      const own = on.filter(({ from, to }) => from === key && (to === null || to === key));
      caption(key, true, own.map((one) => ({ ...one, label: `${one.label} ${one.to === null ? "→ any" : "↻"}` })));
    }
    for (const [name, node] of nodes) node.classList.toggle("lit", litNodes.has(name));
    svg.classList.toggle("has-light", [...litNodes].some((name) => nodes.has(name)));
    names.replaceChildren(...[...captions.values()].flatMap(({ node, below, labels }) => write(node, below, [...labels])));
  }

  /** @returns {Set<string>} The two ends of each edge on a path, a line each. A flow has its events' edges too. */
  function stepsOfPaths() {
    const steps = new Set(paths.flatMap((path) => path.slice(1).map((key, at) => `${path[at]}\n${key}`)));
    for (const { from, to, through } of on) {
      if (through && steps.has(`${from}\n${to}`)) steps.add(`${from}\n${through[0]}`).add(`${through[1]}\n${to}`);
    }
    return steps;
  }

  /**
   * @param {string} key
   * @returns {DOMRect}
   */
  function box(key) {
    return nodes.get(key)?.querySelector("rect")?.getBBox() ?? new DOMRect();
  }

  /**
   * @param {string} key
   * @param {boolean} below
   * @param {string[]} labels
   * @returns {Element[]} Two lines at most, which is what fits between rows.
   */
  function write(key, below, labels) {
    const { x, y, width, height } = box(key);
    const lines = labels.length > 2 ? [labels[0], `${labels[1]} +${labels.length - 2}`] : labels;
    return lines.map((line, index) => {
      const text = document.createElementNS(svg.namespaceURI, "text");
      text.setAttribute("x", String(x + width / 2));
      text.setAttribute("y", String(below ? y + height + 15 + 13 * index : y - 13 * (lines.length - index)));
      text.textContent = line;
      return text;
    });
  }

  /**
   * @param {EventTarget | null} target
   * @returns {string | null}
   */
  function keyAt(target) {
    return target instanceof Element ? (target.closest("[data-node]")?.getAttribute("data-node") ?? null) : null;
  }

  canvas.addEventListener("pointerover", ({ target, pointerType }) => pointerType === "mouse" && light(keyAt(target)));
  canvas.addEventListener("pointerleave", () => light(null));
  canvas.addEventListener("focusin", ({ target }) => light(keyAt(target)));
  canvas.addEventListener("focusout", () => light(null));
  canvas.addEventListener("click", (event) => {
    const key = keyAt(event.target);
    // With a modifier, and on a group's box, a link is still a link.
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (key) event.preventDefault();
    graph.set("pin", key === graph.state.get("pin") ? "" : (key ?? ""));
    update();
  });
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || document.querySelector("dialog[open]")) return;
    graph.set("pin", "");
    update();
  });
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => camera.zoom(Number(button.getAttribute("data-zoom"))));
  }
  update();
})();

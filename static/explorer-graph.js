// The explorer's graph and its state: what is switched on, and the paths through that.
/* exported Graph */

/**
 * @typedef {object} GraphData What `graph/data.js` holds. A view is 0 for the latest versions,
 *   and an edition's index plus 1 otherwise.
 * @property {[string, string, string, number, string, (string | null)[]][]} types
 *   Key, name, short name, group, URL, and the version in each view.
 * @property {[string, string][]} groups Name and colour.
 * @property {[string, string][]} editions Tag and name.
 * @property {string[]} hidden The link types that start switched off.
 * @property {[[number, number | null, string, string, boolean, boolean], number[]][]} relations
 *   Source, target (null for any), switch, label, required, multiple; and the views that have it.
 * @property {number[][]} [flows] A sender, the event as it has it, the event as the receiver has it, and the receiver.
 * @property {{sent: number, senders: number[], receivers: number[][]}[]} [crowds]
 *   Further flows, from each sender to each receiver. A receiver is the last two parts of a flow.
 */

/** @typedef {{key: string, name: string, short: string, group: string, url: string, versions: (string | null)[]}} GraphType */
/** @typedef {{from: string, to: string | null, link: string, label: string, required: boolean, multiple: boolean, views: number[], through?: string[]}} Relation */

class Graph {
  /** @param {GraphData} data */
  constructor(data) {
    this.data = data;
    /** @type {GraphType[]} */
    const types = data.types.map(([key, name, short, group, url, versions]) => {
      return { key, name, short, group: data.groups[group][0], url, versions };
    });
    this.types = new Map(types.filter((type) => type.versions[0] !== null).map((type) => [type.key, type]));
    /** @type {Relation[]} */
    this.relations = data.relations.map(([[from, to, link, label, required, multiple], views]) => {
      return { from: types[from].key, to: to === null ? null : types[to].key, link, label, required, multiple, views };
    });
    const flows = [...(data.flows ?? [])];
    for (const { sent, senders, receivers } of data.crowds ?? []) {
      for (const sender of senders) {
        for (const receiver of receivers) flows.push([sender, sent, ...receiver]);
      }
    }
    for (const [from, sent, received, to] of flows.map((flow) => flow.map((index) => types[index]))) {
      const views = data.editions.map((_, index) => index + 1).concat(0);
      const through = [sent.key, received.key];
      this.relations.push({ from: from.key, to: to.key, link: "flows", label: sent.short, required: false, multiple: false, views, through });
    }
    /** The whole state, which is also the page's query. Only what differs from the start is in it. */
    this.state = new URLSearchParams(location.search);
  }

  /**
   * @param {string} name
   * @param {string} value
   * @returns {void}
   */
  set(name, value) {
    if (value) this.state.set(name, value);
    else this.state.delete(name);
  }

  /**
   * @param {string} name A list in the state.
   * @param {string} value
   * @param {boolean} present
   * @returns {void}
   */
  include(name, value, present) {
    this.state.delete(name, value);
    if (present) this.state.append(name, value);
  }

  /** @returns {number} */
  view() {
    return this.data.editions.findIndex(([tag]) => tag === this.state.get("edition")) + 1;
  }

  /**
   * @param {string} link
   * @returns {boolean}
   */
  isLinkOn(link) {
    return this.data.hidden.includes(link) ? this.state.has("on", link) : !this.state.has("off", link);
  }

  /** @returns {Set<string>} The keys of the types that are in the edition and switched on. */
  shownTypes() {
    const [view, without] = [this.view(), this.state.getAll("without")];
    const shown = [...this.types.values()].filter((type) => type.versions[view] && !without.includes(type.group));
    return new Set(shown.map((type) => type.key));
  }

  /** @returns {Relation[]} Those between the shown types, whether their link type is on or not. */
  presentRelations() {
    const [view, shown] = [this.view(), this.shownTypes()];
    return this.relations.filter(({ from, to, views }) => {
      return views.includes(view) && shown.has(from) && (to === null || shown.has(to));
    });
  }

  /**
   * A way from one service to another follows what really flows between them. No way leads through a
   * channel, since not all who use one have the same events.
   * @param {string} start
   * @param {string} goal
   * @param {Relation[]} relations
   * @returns {Relation[]} Those that a path may use.
   */
  static usable(start, goal, relations) {
    const both = (/** @type {string} */ kind) => [start, goal].map((key) => key.startsWith(kind));
    if (both("service:").every(Boolean)) return relations.filter(({ through }) => through);
    return relations.filter(({ from, to }) => [from, to].every((key) => !key?.startsWith("channel:") || key === start || key === goal));
  }

  /**
   * @param {string} start
   * @param {string} goal
   * @param {Relation[]} relations
   * @returns {string[][]} The shortest ways, as keys from `start` to `goal`; at most twelve.
   */
  static shortestPaths(start, goal, relations) {
    /** @type {Map<string, Set<string>>} */
    const next = new Map();
    for (const { from, to } of Graph.usable(start, goal, relations)) next.set(from, (next.get(from) ?? new Set()).add(to ?? goal));
    let frontier = new Map([[start, [[start]]]]);
    const seen = new Set(start === goal ? [] : [start]);
    while (frontier.size > 0) {
      /** @type {Map<string, string[][]>} */
      const reached = new Map();
      for (const [from, paths] of frontier) {
        for (const to of next.get(from) ?? []) {
          if (seen.has(to)) continue;
          reached.set(to, [...(reached.get(to) ?? []), ...paths.map((path) => [...path, to])].slice(0, 12));
        }
      }
      const found = reached.get(goal);
      if (found) return found;
      for (const key of reached.keys()) seen.add(key);
      frontier = reached;
    }
    return [];
  }
}

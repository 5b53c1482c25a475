// A problem and its plan, as rows and columns.

import { Resource } from "./resource.js";
import { Row } from "./row.js";

export class Sheet {
  /**
   * @param {{problem: import("./api.js").Problem, plan: import("./api.js").Plan, resources: import("./api.js").Load[]}} parts
   * @param {number} revision @param {boolean} shared
   */
  constructor({ problem, plan, resources }, revision, shared) {
    this.revision = revision;
    this.labelled = Boolean(problem.periods?.length);
    this.frozen = problem.frozen_through ?? 0;
    this.elapsed = problem.elapsed ?? 0;
    this.rows = problem.items.map((item, i) => new Row(item, plan.items[i], shared && !item.demand.some(Boolean)));
    this.byName = new Map(this.rows.map((row) => [row.name, row]));
    /** The largest figure that a cell must have room for. */
    this.largest = this.rows.reduce((most, row) => Math.max(most, ...row.lots, ...row.item.demand), 0);
    this.routed = this.rows.some((row) => row.routes.length > 1);
    this.supplied = problem.items.some((item) => item.receipts);
    this.barred = problem.items.some((item) => item.lead_time || item.first_period || item.last_period);
    this.guarded = problem.items.some((item) => item.safety_stock);

    const supplies = new Map(problem.resources?.map((supply) => [supply.name, supply]));
    /** Bottlenecks first. */
    this.resources = resources.map((load) => new Resource(load, supplies.get(load.name) ?? problem, plan.lost ?? []));
    /** One capacity without overtime needs no heat map, since the headings say it all. */
    this.mapped = supplies.size > 0 || this.resources[0].hasOvertime;
    // Resources have units of their own, so a period is as full as its fullest.
    this.periods = this.resources[0].periods.map((_, t) => ({
      label: problem.periods?.[t] ?? String(t + 1),
      fullest: this.resources.reduce((a, b) => (b.useIn(t) > a.useIn(t) || (a.shade(t) === "shut" && b.shade(t) !== "shut") ? b : a)),
    }));
  }

  /** @param {string | undefined} name */
  resource(name) {
    return this.resources.find((resource) => resource.name === name);
  }

  /** Names a period in a sentence. @param {number} t */
  name(t) {
    return this.labelled ? this.periods[t].label : `period ${t + 1}`;
  }

  /** Names a period in a change. A label stays right if someone else closes a week meanwhile. @param {number} t */
  key(t) {
    return this.labelled ? this.periods[t].label : t + 1;
  }

  /** The periods from an index on, for a list to choose from. @param {number} first @returns {[string, number][]} */
  options(first) {
    return this.periods.map((_, t) => /** @type {[string, number]} */ ([this.name(t), t])).slice(first);
  }

  /** What an older sheet had in a cell, if it had the cell. @param {Sheet | undefined} old @param {Row} row @param {number} t */
  before(old, row, t) {
    const was = old?.byName.get(row.name);
    const k = t + this.elapsed - (old?.elapsed ?? 0);
    if (was?.lots[k] === undefined) return;
    // Lots that named no route are on the first.
    const kept = () => was.runs(k).every(({ name, units }) => units === row.routes.find((route) => !name || !route.name || route.name === name)?.production[t]);
    return { lot: was.lots[k], demand: was.item.demand[k], moved: was.lots[k] !== row.lots[t] || (was.lots[k] > 0 && !kept()) };
  }

  /** An older sheet's figure in a cell of the heat map, if it was another. @param {Sheet | undefined} old @param {Resource} resource @param {number} t */
  loadBefore(old, resource, t) {
    const was = old?.resource(resource.name);
    const k = t + this.elapsed - (old?.elapsed ?? 0);
    return was?.periods[k] && was.figure(k) !== resource.figure(t) ? was.figure(k) : "";
  }

  /** @param {Sheet | undefined} old @param {Row} row */
  differs(old, row) {
    return row.lots.some((_, t) => {
      const was = this.before(old, row, t);
      return was ? was.moved || was.demand !== row.item.demand[t] : !old?.byName.has(row.name);
    });
  }
}

/**
 * Keeps the rows that have every word of a search.
 * @template {{words: string}} T @param {T[]} rows @param {string} search
 */
export function matching(rows, search) {
  const words = search.toLowerCase().split(/\s+/);
  return rows.filter((row) => words.every((word) => row.words.includes(word)));
}

// One item's lots. What follows from them is worked out only for the rows that are looked at.

import { at, sum } from "./format.js";

export class Row {
  /** @type {number[] | undefined} */
  #stock;

  /** @param {import("./api.js").Item} item @param {import("./api.js").Part} part @param {boolean} secret */
  constructor(item, part, secret) {
    this.item = item;
    this.name = item.name;
    this.lots = part.production;
    /** An item without routes has one with no name. */
    this.routes = part.routes ?? [{ name: "", production: part.production }];
    this.lead = item.lead_time ?? 0;
    this.unmet = part.unmet;
    /** A firm's demand and stock are unknown to the plant. */
    this.secret = secret;
    const places = item.routes?.flatMap((route) => [route.name, ...route.uses.map((use) => use.resource)]) ?? [];
    this.words = [item.name, item.owner ?? "", ...places].join(" ").toLowerCase();
  }

  /** @param {number} t */
  receipt(t) {
    return at(this.item.receipts, t);
  }

  /** The lots that join the stock in a period. @param {number} t */
  arriving(t) {
    return this.lots[t - this.lead] ?? 0;
  }

  /** The stock at the end of each period. It is negative for a backlog. */
  get stock() {
    let level = this.item.initial_stock ?? 0;
    return (this.#stock ??= this.item.demand.map((demand, t) => (level += this.arriving(t) + this.receipt(t) - demand)));
  }

  /** The units by which a period's stock is under the safety stock. @param {number} t */
  shortfall(t) {
    return Math.max(at(this.item.safety_stock, t) - Math.max(this.stock[t], 0), 0);
  }

  /** The units that are delivered, but after they are due. */
  get late() {
    const backlog = Math.max(-(this.item.initial_stock ?? 0), 0);
    return this.stock.reduce((units, stock, t) => units + Math.min(Math.max(-stock, 0), this.item.demand[t] + (t ? 0 : backlog)), -this.unmet);
  }

  /** @param {number} t @param {string} [route] Left out, any. */
  isPinned(t, route) {
    return this.item.pins?.some((pin) => pin.period === t + 1 && (!route || !pin.route || pin.route === route)) ?? false;
  }

  /** Whether the item's window and lead time allow a lot. @param {number} t */
  mayMake(t) {
    const { first_period = 1, last_period = Infinity } = this.item;
    return t + 1 >= first_period && t + 1 <= last_period && t + this.lead < this.lots.length;
  }

  /** The lots of a period, by route. @param {number} t */
  runs(t) {
    return this.routes.map(({ name, production }, j) => ({ name, j, units: production[t] })).filter((run) => run.units > 0);
  }

  /** What a lot takes of each resource. Only the plant's one resource has no name. @param {number} j @param {number} units */
  takes(j, units) {
    const { usage = 1, setup_time = 0, routes } = this.item;
    return (routes?.[j].uses ?? [{ resource: "" }]).map((use) => ({ resource: use.resource, load: units * (use.usage ?? usage) + (use.setup_time ?? setup_time) }));
  }

  /** The demand that a period's lots serve, oldest first. What is left over has no period. @param {number} t */
  covers(t) {
    const received = this.item.receipts?.slice(0, t + this.lead + 1) ?? [];
    let ahead = (this.item.initial_stock ?? 0) + sum(this.lots.slice(0, t)) + sum(received);
    let left = this.lots[t];
    /** @type {{t?: number, units: number}[]} */
    const parts = [];
    this.item.demand.forEach((demand, due) => {
      const units = Math.min(left, Math.max(demand - ahead, 0));
      ahead = Math.max(ahead - demand, 0);
      if (units > 0) parts.push({ t: due, units });
      left -= units;
    });
    return left > 0 ? [...parts, { units: left }] : parts;
  }
}

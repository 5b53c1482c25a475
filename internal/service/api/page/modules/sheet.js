// A problem and its plan, as rows and columns.

/** One item's lots. What follows from them is worked out only for the rows that are looked at. */
export class Row {
  /** @type {number[] | undefined} */
  #stock;

  /** @param {import("./api.js").Item} item @param {{production: number[], unmet: number}} part @param {boolean} secret */
  constructor(item, part, secret) {
    this.item = item;
    this.name = item.name;
    this.lots = part.production;
    this.unmet = part.unmet;
    /** A firm's demand and stock are unknown to the plant. */
    this.secret = secret;
    this.words = `${item.name} ${item.owner ?? ""}`.toLowerCase();
  }

  /** The stock at the end of each period. It is negative for a backlog. */
  get stock() {
    let level = this.item.initial_stock ?? 0;
    return (this.#stock ??= this.lots.map((lot, t) => (level += lot - this.item.demand[t])));
  }

  /** The units that are delivered, but after they are due. */
  get late() {
    const backlog = Math.max(-(this.item.initial_stock ?? 0), 0);
    return this.stock.reduce((units, stock, t) => units + Math.min(Math.max(-stock, 0), this.item.demand[t] + (t ? 0 : backlog)), -this.unmet);
  }

  /** @param {number} t */
  isPinned(t) {
    return this.item.pins?.some((pin) => pin.period === t + 1) ?? false;
  }

  /** The demand that a lot serves, oldest first. What is left over has no period. @param {number} t */
  covers(t) {
    let ahead = this.lots.slice(0, t).reduce((a, b) => a + b, this.item.initial_stock ?? 0);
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

export class Sheet {
  /** @param {import("./api.js").Problem} problem @param {import("./api.js").Plan} plan @param {number} revision @param {boolean} shared */
  constructor(problem, plan, revision, shared) {
    this.revision = revision;
    this.labelled = Boolean(problem.periods?.length);
    this.frozen = problem.frozen_through ?? 0;
    this.elapsed = problem.elapsed ?? 0;
    this.rows = problem.items.map((item, i) => new Row(item, plan.items[i], shared && !item.demand.some(Boolean)));
    this.byName = new Map(this.rows.map((row) => [row.name, row]));
    this.periods = problem.capacity.map((stated, t) => {
      const lost = plan.lost?.some((loss) => loss.role === "buffer" && loss.period === t + 1) ?? false;
      return { label: problem.periods?.[t] ?? String(t + 1), stated, capacity: lost ? 0 : stated, lost, load: 0 };
    });
    for (const { item, lots } of this.rows) {
      lots.forEach((lot, t) => {
        if (lot > 0) this.periods[t].load += lot * (item.usage ?? 1) + (item.setup_time ?? 0);
      });
    }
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
    return was?.lots[k] === undefined ? undefined : { lot: was.lots[k], demand: was.item.demand[k], pinned: was.isPinned(k) };
  }

  /** @param {Sheet | undefined} old @param {Row} row */
  differs(old, row) {
    return row.lots.some((lot, t) => {
      const was = this.before(old, row, t);
      return was ? was.lot !== lot || was.demand !== row.item.demand[t] : !old?.byName.has(row.name);
    });
  }
}

/** Keeps the rows that have every word of a search. @param {Row[]} rows @param {string} search */
export function matching(rows, search) {
  const words = search.toLowerCase().split(/\s+/);
  return rows.filter((row) => words.every((word) => row.words.includes(word)));
}

// One resource's load, period by period.

import { at, isFull } from "./format.js";

/** A smaller price would show as 0.00. */
const leastSaving = 0.005;

export class Resource {
  /** @param {import("./api.js").Load} load @param {import("./api.js").Supply} supply @param {import("./api.js").Loss[]} losses */
  constructor(load, supply, losses) {
    /** It is empty for a plant's one capacity. */
    this.name = load.name;
    this.title = load.name || "Capacity";
    this.words = this.title.toLowerCase();
    this.use = load.use;
    this.priced = Boolean(load.estimated_saving);
    this.hasOvertime = supply.overtime !== undefined || supply.overtime_cost !== undefined;
    const lost = new Set(losses.filter((loss) => loss.role === "buffer" && (loss.resource ?? "") === load.name).map((loss) => loss.period));
    this.periods = load.load.map((used, t) => {
      const saving = at(load.estimated_saving, t);
      return {
        load: used, capacity: load.capacity[t], stated: at(supply.capacity, t), lost: lost.has(t + 1), saving: saving < leastSaving ? 0 : saving,
        overtime: load.overtime[t], mostOvertime: at(supply.overtime, t), overtimeCost: at(supply.overtime_cost, t),
      };
    });
    /** The period in which one more unit saves most. */
    this.best = this.periods.reduce((best, p, t) => (p.saving > this.periods[best].saving ? t : best), 0);
  }

  /** The steps are those of the report's heat map. @param {number} t */
  shade(t) {
    const { load, capacity, overtime } = this.periods[t];
    if (overtime > 0 || load > capacity * (1 + 1e-9)) return "over";
    if (capacity === 0) return "shut";
    if (isFull(this.periods[t])) return "full";
    return load === 0 ? "idle" : load < 0.5 * capacity ? "light" : load < 0.8 * capacity ? "half" : "busy";
  }

  /** The share of its capacity that is used, which is infinite for overtime alone. @param {number} t */
  useIn(t) {
    return this.periods[t].load / this.periods[t].capacity || 0;
  }

  /** Rounds away from 100%, so that the figure agrees with the shade. @param {number} t */
  figure(t) {
    const { lost, capacity, load } = this.periods[t];
    if (lost || capacity === 0) return lost ? "lost" : load > 0 ? "over" : "shut";
    const percent = Number((100 * this.useIn(t)).toFixed(6));
    return `${percent > 100 ? Math.ceil(percent) : load > 0 ? Math.max(Math.floor(percent), 1) : 0}%`;
  }
}

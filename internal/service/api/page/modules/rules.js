// Tells on which routes an item runs, and which rules it keeps.

import { link, make, tableRow } from "./dom.js";
import { at, count, number } from "./format.js";
import { update } from "./state.js";

/** @typedef {import("./sheet.js").Sheet} Sheet @typedef {import("./row.js").Row} Row */

/** @param {Row} row @param {number} t */
export function routeTable(row, t) {
  if (!row.item.routes) return [];
  const lines = row.routes.map(({ name, production }, j) => {
    const units = production[t];
    const takes = row.takes(j, units).map(({ resource, load }) =>
      make("div", {}, link(resource, () => update({ cursor: { resource, t } })), units > 0 ? `: ${number(load)}` : ""));
    const lot = row.isPinned(t, name) ? make("b", { className: "lot pinned" }, number(units)) : units > 0 ? make("b", { className: "lot" }, number(units)) : "–";
    return tableRow([[name], [lot, "num"], [make("div", {}, ...takes)]]);
  });
  return [make("table", { id: "routes" }, make("thead", {}, tableRow([["Route"], ["Lot", "num"], ["Takes"]], "th")), make("tbody", {}, ...lines))];
}

/** @param {Sheet} sheet @param {Row} row @param {number} t */
export function ruleList(sheet, row, t) {
  const { min_lot, max_lot, lot_multiple, first_period, last_period, safety_stock, max_stock } = row.item;
  const period = (/** @type {number} */ n) => (n > sheet.periods.length ? `period ${n}, past the horizon` : sheet.name(n - 1));
  const sizes = [min_lot && `at least ${number(min_lot)}`, max_lot && `at most ${number(max_lot)}`, lot_multiple && `a multiple of ${number(lot_multiple)}`].filter(Boolean);
  const window = [first_period && `from ${period(first_period)}`, last_period && `through ${period(last_period)}`].filter(Boolean);
  const arrives = t + row.lead < sheet.periods.length ? `in ${sheet.name(t + row.lead)}` : "too late";
  const rules = [
    sizes.length > 0 && `A lot is ${sizes.join(", ")}.`,
    last_period === 0 ? "Its last period has passed." : window.length > 0 && `It is made only ${window.join(" ")}.`,
    row.lead > 0 && `The lead time is ${count(row.lead, "period")}, so a lot made now arrives ${arrives}.`,
    at(safety_stock, t) > 0 && `The safety stock is ${number(at(safety_stock, t))}${row.shortfall(t) ? `, and the stock is ${number(row.shortfall(t))} short of it` : ""}.`,
    max_stock !== undefined && `Lots may bring the stock to at most ${number(at(max_stock, t))}.`,
  ].filter((rule) => rule !== false);
  return rules.length === 0 ? [] : [make("ul", { id: "rules", ariaLabel: "Rules" }, ...rules.map((rule) => make("li", {}, rule)))];
}

// Makes the cells of the grid.

import { make } from "./dom.js";
import { isFull, number, percent } from "./format.js";

/** @typedef {import("./sheet.js").Sheet} Sheet @typedef {import("./sheet.js").Row} Row */

const classes = (/** @type {Record<string, unknown>} */ flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

/** @param {Sheet} sheet @param {Sheet | undefined} old @param {number} t */
export function periodCell(sheet, old, t) {
  const period = sheet.periods[t];
  const load = make("i");
  load.style.width = `${Math.min(period.load / period.capacity || 0, 1) * 100}%`;
  const use = period.lost ? "lost" : period.capacity ? `${Math.round((100 * period.load) / period.capacity)}%` : "shut";
  const fresh = old && !old.periods[t + sheet.elapsed - old.elapsed];
  const title = `${sheet.name(t)}: ${number(period.load)} of ${number(period.capacity)} used (${percent(period.load, period.capacity)})`;
  return make("div", { role: "columnheader", title, className: classes({ frozen: t < sheet.frozen, fresh }) },
    make("span", {}, period.label), make("div", { className: classes({ gauge: true, full: isFull(period) }) }, load),
    make("small", { className: classes({ bad: period.lost }) }, fresh ? "new · " + use : use));
}

/** @param {Row} row @param {boolean} here */
export function nameCell(row, here) {
  const about = [row.item.owner, row.unmet > 0 && `${number(row.unmet)} unmet`].filter(Boolean).join(" · ");
  return make("div", { role: "rowheader", title: row.name, className: classes({ name: true, here }) },
    make("span", {}, row.name), ...(about ? [make("small", {}, about)] : []));
}

/** @param {Sheet} sheet @param {Sheet | undefined} old @param {Row} row @param {number} t @param {boolean} showStock */
export function lotCell(sheet, old, row, t, showStock) {
  const [lot, demand, stock] = [row.lots[t], row.item.demand[t], row.stock[t]];
  const was = sheet.before(old, row, t);
  const frozen = t < sheet.frozen;
  const pinned = !frozen && row.isPinned(t);
  const moved = was !== undefined && was.lot !== lot;
  const edited = was !== undefined && was.demand !== demand && !showStock;
  const unmet = stock < 0 && row.unmet > 0 && t === row.lots.length - 1;
  const flags = { frozen, late: stock < 0 && !unmet, unmet };

  const top = make("span");
  if (moved && was.lot > 0) top.append(make("s", {}, number(was.lot)));
  if (lot > 0 || pinned || moved) top.append(make("b", { className: classes({ lot: true, pinned, moved }) }, number(lot)));
  const figure = showStock ? stock : demand;
  const below = make("small", { className: classes({ edited }) }, ...(edited ? [make("s", {}, number(was.demand))] : []));
  if (!row.secret && (figure !== 0 || edited)) below.append(number(figure));

  const words = [`make ${lot}`, moved && `was ${was.lot}`, !row.secret && `demand ${demand}`, classes({ ...flags, pinned })];
  return make("div", { role: "gridcell", className: classes(flags), ariaLabel: words.filter(Boolean).join(", ") }, top, below);
}

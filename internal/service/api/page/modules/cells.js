// Makes the cells of the grid.

import { classes, make } from "./dom.js";
import { isFull, number, percent } from "./format.js";

/** @typedef {import("./sheet.js").Sheet} Sheet @typedef {import("./row.js").Row} Row */

const routeColours = 4;

/** @param {Sheet} sheet @param {Sheet | undefined} old @param {number} t */
export function periodCell(sheet, old, t) {
  const { label, fullest } = sheet.periods[t];
  const period = fullest.periods[t];
  const load = make("i");
  load.style.width = `${Math.min(fullest.useIn(t), 1) * 100}%`;
  const use = sheet.mapped || period.lost ? fullest.figure(t) : period.capacity ? `${Math.round(100 * fullest.useIn(t))}%` : "shut";
  const fresh = old && !old.periods[t + sheet.elapsed - old.elapsed];
  const title = `${sheet.name(t)}${fullest.name && ", " + fullest.name}: ${number(period.load)} of ${number(period.capacity)} used (${percent(period.load, period.capacity)})`;
  return make("div", { role: "columnheader", title, className: classes({ frozen: t < sheet.frozen, fresh }) },
    make("span", {}, label), make("div", { className: classes({ gauge: true, full: isFull(period) }) }, load),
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
  const moved = was !== undefined && was.moved;
  const edited = was !== undefined && was.demand !== demand && !showStock;
  const unmet = stock < 0 && row.unmet > 0 && t === row.lots.length - 1;
  const flags = { frozen, late: stock < 0 && !unmet, unmet, short: row.shortfall(t) > 0, barred: !frozen && !row.mayMake(t) };
  const runs = row.routes.length > 1 ? row.runs(t) : [];

  const top = make("span");
  if (moved && was.lot > 0 && was.lot !== lot) top.append(make("s", {}, number(was.lot)));
  if (lot > 0 || pinned || moved) top.append(make("b", { className: classes({ lot: true, pinned, moved }) }, number(lot)));
  const figure = showStock ? stock : demand;
  const below = make("small", { className: classes({ edited }) }, ...(edited ? [make("s", {}, number(was.demand))] : []));
  if (!row.secret && (figure !== 0 || edited)) below.append(number(figure));
  if (row.receipt(t) > 0) below.append(make("em", { className: "receipt" }, "+" + number(row.receipt(t))));
  const routes = make("small", { className: "routes" }, ...runs.map(({ name, j }) => make("i", { className: "route-" + (j % routeColours) }, name)));

  const title = runs.map(({ name, units }) => `${number(units)} on ${name}`).join(", ");
  const words = [`make ${lot}`, title, moved && `was ${was.lot}`, !row.secret && `demand ${demand}`, row.receipt(t) > 0 && `receive ${row.receipt(t)}`, classes({ ...flags, pinned })];
  return make("div", { role: "gridcell", title, className: classes(flags), ariaLabel: words.filter(Boolean).join(", ") }, top, ...(sheet.routed ? [routes] : []), below);
}

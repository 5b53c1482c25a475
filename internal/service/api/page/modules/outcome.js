// Puts the difference between two plans into words and a table.

import { link, make, tableRow } from "./dom.js";
import { count, money, number, percent, sum, total } from "./format.js";
import { state, update } from "./state.js";

/** @typedef {import("./api.js").Difference} Difference */

export const facts = (/** @type {[string, string, string?][]} */ list) =>
  list.map(([name, value, className = ""]) => make("div", {}, make("dt", {}, name), make("dd", { className }, value)));

export const woken = (/** @type {import("./api.js").Replan | undefined} */ replan) =>
  replan?.owners_woken === undefined ? "" : `${count(replan.owners_woken, "owner")} and ${count(replan.buffers_woken ?? 0, "buffer")} woken`;

/** There is none unless both plans have a total. @param {Difference} d */
const riseOf = ({ cost, cost_before }) => (cost.total === undefined || cost_before === undefined ? undefined : Math.round((cost.total - cost_before) * 100) / 100);

/** Completes "the cost …". @param {Difference} d */
export function costChange(d) {
  const rise = riseOf(d);
  const lots = d.lots_moved === 0 ? "no lot moves" : `${count(d.lots_moved, "lot")} ${d.lots_moved === 1 ? "moves" : "move"}`;
  if (rise === undefined) return `is ${total(d.cost)}, and ${lots}.`;
  if (d.shift) return `is ${total(d.cost)} for the periods then in view, and ${lots}.`;
  const change = rise === 0 ? "stays at" : `${rise > 0 ? "rises" : "falls"} by ${money(Math.abs(rise))} (${percent(Math.abs(rise), d.cost_before)}) to`;
  return `${change} ${total(d.cost)}, and ${lots}.`;
}

/** @param {Difference} d @param {boolean} inGrid Whether the grid shows the later plan. */
function movesTable(d, inGrid) {
  const moves = d.moves ?? [];
  const end = (/** @type {import("./api.js").Move} */ move, /** @type {number} */ period, /** @type {string | undefined} */ route, /** @type {string} */ otherwise) =>
    period ? make("span", {}, d.periods?.[period - 1] ?? String(period), make("small", {}, route ?? "")) : move.unmet ? "unmet" : otherwise;
  const item = (/** @type {import("./api.js").Move} */ m) =>
    inGrid ? link(m.item, () => update({ cursor: { item: m.item, t: (m.to || m.from) - 1 } })) : m.item;
  return moves.length === 0 ? [] : [
    make("table", {}, make("thead", {}, tableRow([["Item"], ["Units", "num"], ["From"], ["To"]], "th")),
      make("tbody", { id: "moves" }, ...moves.map((m) =>
        tableRow([[item(m)], [number(m.quantity), "num"], [end(m, m.from, m.from_route, "new")], [end(m, m.to, m.to_route, "not needed"), m.unmet && !m.to ? "bad" : ""]])))),
    make("p", { className: "note", hidden: !d.more_moves }, `These are the largest. There are ${number(d.more_moves ?? 0)} more.`),
  ];
}

/** What a preview does to the units that are late or unmet. @param {string} name @param {"late" | "unmet"} fate @returns {[string, string, string][]} */
function shortfall(name, fate) {
  const units = (/** @type {import("./sheet.js").Sheet} */ sheet) => sum(sheet.rows.map((row) => row[fate]));
  const more = state.preview && state.stored ? units(state.preview.sheet) - units(state.stored) : 0;
  return more === 0 ? [] : [[name, (more > 0 ? "+" : "−") + number(Math.abs(more)), more > 0 ? "bad" : "good"]];
}

/** @param {Difference} d @param {boolean} inGrid */
export function outcome(d, inGrid) {
  const rise = riseOf(d);
  /** @type {[string, string, string?][]} */
  const figures = [
    d.shift || rise === undefined ? ["Cost", total(d.cost)] : ["Cost", (rise > 0 ? "+" : rise < 0 ? "−" : "") + money(Math.abs(rise)), rise > 0 ? "bad" : "good"],
    ["Lots moved", number(d.lots_moved)], ...shortfall("Units late", "late"), ...shortfall("Unmet", "unmet"),
  ];
  const notes = [...(d.notes ?? [])];
  if (d.status === "stopped") notes.push("The replan ran out of time, so this is its best plan so far. The plant goes on with it.");
  if (d.cost.penalty) notes.push(`${money(d.cost.penalty)} of the cost is penalties, which are not money.`);
  const fresh = d.warnings?.filter((warning) => !state.status?.plan?.warnings?.includes(warning)) ?? [];
  const weighed = d.replan?.move_cost === undefined ? "" : `, at ${money(d.replan.move_cost)} a move`;
  return [
    make("dl", {}, ...facts(figures)),
    make("p", { className: "alert", hidden: fresh.length === 0 }, fresh.join("\n")),
    make("p", { className: "note", hidden: !woken(d.replan) }, `${woken(d.replan)}${weighed}.`),
    make("ul", { hidden: notes.length === 0 }, ...notes.map((note) => make("li", {}, note))),
    ...movesTable(d, inGrid),
  ];
}

// The panel of the cell under the cursor, with its edits.

import { showCapacity } from "./capacity.js";
import { byId, field, make, offer, onSubmit, preset, say } from "./dom.js";
import { number } from "./format.js";
import { facts } from "./outcome.js";
import { dismiss, proposeChanges } from "./proposal.js";
import { routeTable, ruleList } from "./rules.js";
import { state, watch } from "./state.js";
import { explainLot } from "./why.js";

/** @typedef {import("./row.js").Row} Row */

/** The figures from opening to closing stock. @param {Row} row @param {number} t */
function balance(row, t) {
  const stock = row.stock[t];
  /** @type {[name: string, units: number, shown?: boolean][]} */
  const figures = [
    ["Opening", row.stock[t - 1] ?? row.item.initial_stock ?? 0], ["Make", row.lots[t]], ["Arrives", row.arriving(t), row.lead > 0],
    ["Receipt", row.receipt(t), row.receipt(t) > 0], ["Demand", row.item.demand[t]], [stock < 0 ? "Owed" : "Closing", Math.abs(stock)],
  ];
  return facts(figures.filter(([name, , shown = true]) => (row.secret ? name === "Make" : shown)).map(([name, units]) => [name, number(units)]));
}

/** @param {Row} row @param {number} t @param {boolean} moved */
function showPin(row, t, moved) {
  const { name, production } = row.routes.find((route) => route.name === field("route").value) ?? row.routes[0];
  preset("lot", production[t], moved);
  byId("unpin").hidden = !row.isPinned(t, name);
}

/** @param {import("./sheet.js").Sheet} sheet @param {Row} row @param {number} t @param {boolean} moved */
function showLot(sheet, row, t, moved) {
  byId("cell-title").replaceChildren(row.name, make("span", { className: "muted" }, " in " + sheet.name(t)));
  say("cell-note", t < sheet.frozen ? "Frozen: this period has run." : row.isPinned(t) ? "Pinned: no replan alters this lot." : "");
  byId("facts").replaceChildren(...balance(row, t));
  byId("particulars").replaceChildren(...routeTable(row, t), ...ruleList(sheet, row, t));
  preset("demand", row.item.demand[t], moved);
  const likeliest = row.routes.find(({ name }) => row.isPinned(t, name)) ?? row.routes.reduce((a, b) => (b.production[t] > a.production[t] ? b : a));
  offer("route", row.routes.map(({ name }) => [name, name]), moved ? likeliest.name : field("route").value);
  byId("route").hidden = byId("route-label").hidden = row.routes.length < 2;
  showPin(row, t, moved);
  explainLot(sheet, row, t, Boolean(state.status?.shared));
}

/** @param {boolean} moved */
function show(moved) {
  const { stored: sheet, cursor: { item, t } } = state;
  if (!sheet || state.preview) return;
  const row = sheet.byName.get(item ?? "");
  byId("capacity-form").hidden = byId("overtime-form").hidden = Boolean(row) || t < sheet.frozen;
  byId("demand-form").hidden = byId("pin-form").hidden = !row || row.secret || t < sheet.frozen;
  if (row) showLot(sheet, row, t, moved);
  else showCapacity(sheet, t, moved);
}

watch(["stored", "preview"], () => show(false));
watch(["cursor"], () => {
  dismiss();
  show(true);
});

/** @param {string} what @param {Record<string, unknown>} change */
function edit(what, change) {
  const { stored: sheet, cursor: { item, t } } = state;
  if (sheet) proposeChanges(`${what} ${item}${change.route ? ` on ${change.route}` : ""} in ${sheet.name(t)}`, [{ item, period: sheet.key(t), ...change }]);
}

const route = () => (byId("route").hidden ? undefined : field("route").value);

byId("route").addEventListener("change", () => {
  const row = state.stored?.byName.get(state.cursor.item ?? "");
  // A quantity that was typed first is for the route that is chosen now.
  const typed = row && !row.routes.some(({ production }) => production[state.cursor.t] === field("lot").valueAsNumber) ? field("lot").value : "";
  if (row) showPin(row, state.cursor.t, true);
  field("lot").value = typed || field("lot").value;
});
onSubmit("demand-form", () => edit(`Demand of ${number(field("demand").valueAsNumber)} for`, { kind: "demand", set: field("demand").valueAsNumber }));
onSubmit("pin-form", () => edit(`Pin ${number(field("lot").valueAsNumber)} of`, { kind: "pin", route: route(), quantity: field("lot").valueAsNumber }));
byId("unpin").addEventListener("click", () => edit("Unpin", { kind: "unpin", route: route() }));

// As in a spreadsheet, a digit begins an edit.
byId("grid").addEventListener("keydown", (event) => {
  const figure = state.cursor.item === undefined ? "capacity" : "demand";
  const id = /^(Enter|F2|\d)$/.test(event.key) ? figure : event.key.toLowerCase() === "p" ? "lot" : "";
  if (!id || event.ctrlKey || event.metaKey || event.altKey) return;
  dismiss();
  if (!/^\d$/.test(event.key)) event.preventDefault();
  field(id).focus();
  field(id).select();
});
byId("cell").addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  byId("grid").focus();
  show(true);
});

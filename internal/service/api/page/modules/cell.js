// The panel of the cell under the cursor, with its edits.

import { byId, field, make, offer, onSubmit, say } from "./dom.js";
import { capital, number } from "./format.js";
import { facts } from "./outcome.js";
import { dismiss, proposeChanges } from "./proposal.js";
import { state, watch } from "./state.js";
import { explainLot, explainPeriod } from "./why.js";

/** Someone else's revision must not undo what is being typed. @param {string} id @param {number} value @param {boolean} moved */
function preset(id, value, moved) {
  if (moved || document.activeElement !== byId(id)) field(id).value = String(value);
}

/** @param {import("./sheet.js").Sheet} sheet @param {number} t @param {boolean} moved */
function showPeriod(sheet, t, moved) {
  const { capacity, stated, load, lost } = sheet.periods[t];
  say("cell-title", capital(sheet.name(t)));
  say("cell-note", t < sheet.frozen ? "Frozen: this period has run." : lost ? "Its buffer is lost, so nothing new can be made in it." : "");
  byId("facts").replaceChildren(...facts([["Capacity", number(capacity)], ["Load", number(load)], ["Free", number(Math.max(capacity - load, 0))]]));
  preset("capacity", stated, moved);
  offer("through", sheet.options(t), moved ? t : field("through").value);
  explainPeriod(sheet, t);
}

/** @param {import("./sheet.js").Sheet} sheet @param {import("./sheet.js").Row} row @param {number} t @param {boolean} moved */
function showLot(sheet, row, t, moved) {
  const [lot, demand, stock] = [row.lots[t], row.item.demand[t], row.stock[t]];
  byId("cell-title").replaceChildren(row.name, make("span", { className: "muted" }, " in " + sheet.name(t)));
  say("cell-note", t < sheet.frozen ? "Frozen: this period has run." : row.isPinned(t) ? "Pinned: no replan alters this lot." : "");
  byId("facts").replaceChildren(...facts(row.secret ? [["Make", number(lot)]] : [
    ["Opening", number(stock - lot + demand)], ["Make", number(lot)], ["Demand", number(demand)], [stock < 0 ? "Owed" : "Closing", number(Math.abs(stock))],
  ]));
  preset("demand", demand, moved);
  preset("lot", lot, moved);
  byId("unpin").hidden = !row.isPinned(t);
  explainLot(sheet, row, t, Boolean(state.status?.shared));
}

/** @param {boolean} moved */
function show(moved) {
  const { stored: sheet, cursor: { item, t } } = state;
  if (!sheet || state.preview) return;
  const row = sheet.byName.get(item ?? "");
  byId("capacity-form").hidden = Boolean(row) || t < sheet.frozen;
  byId("demand-form").hidden = byId("pin-form").hidden = !row || row.secret || t < sheet.frozen;
  if (row) showLot(sheet, row, t, moved);
  else showPeriod(sheet, t, moved);
}

watch(["stored", "preview"], () => show(false));
watch(["cursor"], () => {
  dismiss();
  show(true);
});

/** @param {string} what @param {Record<string, unknown>} change */
function edit(what, change) {
  const { stored: sheet, cursor: { item, t } } = state;
  if (sheet) proposeChanges(`${what} ${item ? `${item} in ` : ""}${sheet.name(t)}`, [{ item, period: sheet.key(t), ...change }]);
}

onSubmit("demand-form", () => edit(`Demand of ${number(field("demand").valueAsNumber)} for`, { kind: "demand", set: field("demand").valueAsNumber }));
onSubmit("pin-form", () => edit(`Pin ${number(field("lot").valueAsNumber)} of`, { kind: "pin", quantity: field("lot").valueAsNumber }));
byId("unpin").addEventListener("click", () => edit("Unpin", { kind: "unpin" }));
onSubmit("capacity-form", () => {
  const [through, set] = [Number(field("through").value), field("capacity").valueAsNumber];
  const span = through === state.cursor.t ? "in" : `through ${state.stored?.name(through)}, from`;
  edit(`Capacity of ${number(set)} ${span}`, { kind: "capacity", through: state.stored?.key(through), set });
});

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

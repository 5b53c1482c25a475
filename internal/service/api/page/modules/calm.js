// The settings that say how much a replan may move.

import { field, offer } from "./dom.js";
import { state } from "./state.js";

/** Puts the plant's own settings into the form. @param {string} [scope] */
export function resetCalm(scope) {
  const calm = state.status?.calm;
  field("scope").value = scope ?? calm?.scope ?? "ripple";
  Object.assign(field("move-cost"), { value: "", placeholder: String(calm?.move_cost ?? "the plant's own") });
  field("firm").value = "";
}

/** Lists the periods that a change leaves in view. @param {import("./sheet.js").Sheet} sheet */
export function listFirm(sheet) {
  const usual = state.status?.calm.firm_through;
  /** @type {[string, string][]} */
  const first = usual ? [[`as usual (${usual})`, ""], ["no period", "0"]] : [["no period", ""]];
  offer("firm", [...first, ...sheet.options(sheet.frozen).map(([name, t]) => /** @type {[string, string]} */ ([name, String(sheet.key(t))]))], field("firm").value);
}

export function calmQuery() {
  const settings = { scope: field("scope").value, move_cost: field("move-cost").value, firm_through: field("firm").value };
  return Object.entries(settings).filter(([, value]) => value !== "");
}

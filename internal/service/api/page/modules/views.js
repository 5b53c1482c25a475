// The grid has a row for each item, or for each resource.

import { lotCell, nameCell } from "./cells.js";
import { byId, field } from "./dom.js";
import { number } from "./format.js";
import { heatCell, resourceCell } from "./heat.js";
import { matching } from "./sheet.js";
import { state } from "./state.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */

/**
 * @typedef {object} View
 * @property {"item" | "resource"} noun It is also the field of the cursor that names a row.
 * @property {{name: string}[]} rows Those that the search and the filter leave.
 * @property {number} all
 * @property {[string, string]} corner
 * @property {{row: number, name: number, cell: number}} least The smallest sizes, in pixels.
 * @property {(r: number, here: boolean) => HTMLElement} heading
 * @property {(r: number, t: number) => HTMLElement} cell
 */

export const older = () => state.preview && state.stored;

/** @param {Sheet} sheet @returns {View} */
function items(sheet) {
  /** @type {Record<string, (row: import("./row.js").Row) => boolean | undefined>} */
  const tests = {
    all: () => true,
    late: (row) => row.unmet > 0 || row.stock.some((stock) => stock < 0),
    short: (row) => row.stock.some((_, t) => row.shortfall(t) > 0),
    pinned: (row) => row.item.pins?.some((pin) => pin.period > sheet.frozen),
    changed: (row) => state.preview && sheet.differs(state.stored, row),
  };
  const rows = matching(sheet.rows, field("search").value).filter(tests[field("only").value]);
  const showStock = field("second").value === "stock";
  const figures = number(sheet.largest).length * (state.preview ? 14 : 8) + 24;
  return {
    noun: "item", rows, all: sheet.rows.length, corner: ["Item", sheet.resources.length > 1 ? "and the highest load" : "and each period's load"],
    least: { row: sheet.routed ? 56 : 42, name: 180, cell: Math.max(figures, sheet.routed ? 84 : 64) },
    heading: (r, here) => nameCell(rows[r], here), cell: (r, t) => lotCell(sheet, older(), rows[r], t, showStock),
  };
}

/** @param {Sheet} sheet @returns {View} */
function resources(sheet) {
  const rows = matching(sheet.resources, field("search").value);
  // A preview keeps the order, so that it can be compared by eye.
  const places = new Map(older()?.resources.map((resource, place) => [resource.name, place]));
  rows.sort((a, b) => (places.get(a.name) ?? places.size) - (places.get(b.name) ?? places.size));
  return {
    noun: "resource", rows, all: sheet.resources.length, corner: ["Resource", "bottlenecks first"], least: { row: 38, name: 252, cell: 46 },
    heading: (r, here) => resourceCell(sheet, rows[r], here), cell: (r, t) => heatCell(sheet, older(), rows[r], t),
  };
}

/** Also shows the controls that go with the view. @param {Sheet} sheet @param {View["noun"]} noun */
export function viewOf(sheet, noun) {
  const heat = noun === "resource";
  byId("views").hidden = !sheet.mapped;
  byId("view-item").ariaPressed = String(!heat);
  byId("view-resource").ariaPressed = String(heat);
  for (const id of ["only", "second", "item-key"]) byId(id).hidden = heat;
  byId("heat-key").hidden = !heat;
  byId("saving-key").hidden = !sheet.resources[0].priced;
  byId("receipt-key").hidden = !sheet.supplied;
  byId("short-key").hidden = byId("only-short").hidden = !sheet.guarded;
  byId("barred-key").hidden = !sheet.barred;
  const sought = heat ? "resources" : sheet.routed ? "items, owners or routes" : "items or owners";
  Object.assign(field("search"), { placeholder: "Search " + sought, ariaLabel: "Search " + sought });
  byId("grid").ariaLabel = heat ? "Load by resource and period" : "Lots by item and period";
  return heat ? resources(sheet) : items(sheet);
}

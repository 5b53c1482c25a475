// Tells why a cell is as it is.

import { get, reason } from "./api.js";
import { byId, link, make } from "./dom.js";
import { capital, count, number } from "./format.js";
import { update } from "./state.js";

/** Arrow keys pass over many cells, which need no answer. */
const pauseMs = 120;
const mostRows = 8;
let asked = 0;

/** @param {(Node | string)[]} parts */
function show(...parts) {
  byId("why").replaceChildren(...parts);
  return ++asked;
}

/** @param {import("./sheet.js").Sheet} sheet @param {import("./row.js").Row} row @param {number} t */
function lotsUse(sheet, row, t) {
  if (row.lots[t] === 0) return [];
  const parts = row.covers(t).flatMap(({ t: due, units }) => [", ", ...(due === undefined ? [`${number(units)} for stock`] :
    [`${number(units)} for `, link(sheet.name(due), () => update({ cursor: { item: row.name, t: due } }))])]);
  return [make("h3", {}, "What this lot is for"), make("p", {}, ...parts.slice(1))];
}

/** The service's text is for a terminal: a title, a heading, and indented lines. @param {string} text */
function paragraphs(text) {
  const lines = text.replace(/\n {4}(?=[A-Z])/g, " ").split("\n").map((line) => line.trim().replace(/\s+/g, " ")).filter(Boolean);
  return lines.slice(2).map((line) => make("p", { className: line.startsWith("- ") ? "option" : "" }, line.replace(/^- /, "")));
}

/** @param {import("./sheet.js").Sheet} sheet @param {import("./row.js").Row} row @param {number} t @param {boolean} shared */
export function explainLot(sheet, row, t, shared) {
  if (shared) return void show(make("p", { className: "note" }, "The firms keep their costs and demand, so the plant cannot say why. A firm edits its items at its own node."));
  const use = lotsUse(sheet, row, t);
  if (row.item.demand[t] === 0 && !(t === 0 && (row.item.initial_stock ?? 0) < 0)) {
    return void show(...use, make("p", { className: "note" }, `Nothing is due in ${sheet.name(t)}.`));
  }
  const mine = show(...use, make("h3", {}, `How the demand of ${sheet.name(t)} is met`));
  setTimeout(async () => {
    if (mine !== asked) return;
    const parts = await get("explain?" + new URLSearchParams({ item: row.name, period: String(t + 1) }))
      .then((answer) => paragraphs(answer.text), (error) => [make("p", { className: "note" }, reason(error))]);
    if (mine === asked) byId("why").append(...parts);
  }, pauseMs);
}

/** @param {import("./sheet.js").Sheet} sheet @param {import("./resource.js").Resource} resource @param {number} t */
export function explainLoad(sheet, resource, t) {
  const lots = sheet.rows.flatMap((row) => row.runs(t).flatMap((run) =>
    row.takes(run.j, run.units).filter((use) => !use.resource || use.resource === resource.name).map(({ load }) => ({ row, run, load }))));
  const largest = lots.sort((a, b) => b.load - a.load).slice(0, mostRows);
  show(make("h3", {}, lots.length > mostRows ? `The largest of ${count(lots.length, "lot")}` : capital(count(lots.length, "lot"))),
    ...largest.map(({ row, run, load }) => make("p", {}, link(row.name, () => update({ cursor: { item: row.name, t } })),
      `: ${count(run.units, "unit")}${row.routes.length > 1 ? " on " + run.name : ""}, a load of ${number(load)}`)),
    make("p", { className: "note" }, "Choose an item's cell to see why it is made then, to change its demand or to pin its lot."));
}

/** @param {import("./sheet.js").Sheet} sheet @param {number} t */
export function listResources(sheet, t) {
  const fullest = sheet.resources.toSorted((a, b) => b.useIn(t) - a.useIn(t) || 0).slice(0, mostRows);
  show(make("h3", {}, sheet.resources.length > mostRows ? `The fullest of ${count(sheet.resources.length, "resource")}` : "Resources, fullest first"),
    ...fullest.map((resource) => make("p", {}, link(resource.name, () => update({ cursor: { resource: resource.name, t } })),
      `: ${number(resource.periods[t].load)} of ${number(resource.periods[t].capacity)} (${resource.figure(t)})`)));
}

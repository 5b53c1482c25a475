// The panel of a period, or of one resource in it, with the edits of capacity and overtime.

import { byId, field, make, offer, onSubmit, preset, say } from "./dom.js";
import { capital, money, number } from "./format.js";
import { facts } from "./outcome.js";
import { proposeChanges } from "./proposal.js";
import { state } from "./state.js";
import { explainLoad, listResources } from "./why.js";

/** @typedef {import("./sheet.js").Sheet} Sheet @typedef {import("./resource.js").Resource} Resource */

/** A period's heading stands for all resources. @param {Sheet} sheet */
const chosen = (sheet) => sheet.resources.filter((resource) => resource.name === (state.cursor.resource ?? resource.name));

/** @param {Sheet} sheet @param {Resource} resource @param {number} t */
function describe(sheet, resource, t) {
  const { capacity, load, lost, overtime, mostOvertime, overtimeCost, saving } = resource.periods[t];
  if (resource.name) byId("cell-title").replaceChildren(resource.name, make("span", { className: "muted" }, " in " + sheet.name(t)));
  if (lost && t >= sheet.frozen) say("cell-note", "Its buffer is lost, so nothing new can be made in it.");
  /** @type {[string, string]} */
  const spare = overtime > 0 ? ["Overtime", number(overtime)] : ["Free", number(Math.max(capacity - load, 0))];
  byId("facts").replaceChildren(...facts([["Capacity", number(capacity)], ["Load", number(load)], spare]));
  const notes = [
    mostOvertime > 0 && `It may work ${number(mostOvertime)} of overtime, at ${money(overtimeCost)} a unit.`,
    sheet.mapped && resource.priced && t >= sheet.frozen && capacity > 0 &&
      `One more unit would save ${saving ? "about " + money(saving) : "nothing"}. That is an estimate from the plan's prices: a preview shows the real figure.`,
  ].filter((note) => note !== false);
  byId("particulars").replaceChildren(...notes.map((note) => make("p", {}, note)));
  explainLoad(sheet, resource, t);
}

/** @param {Sheet} sheet @param {number} t @param {boolean} moved */
export function showCapacity(sheet, t, moved) {
  const [resource, several] = chosen(sheet);
  say("cell-title", capital(sheet.name(t)));
  say("cell-note", t < sheet.frozen ? "Frozen: this period has run." : "");
  if (several) {
    for (const id of ["facts", "particulars"]) byId(id).replaceChildren();
    listResources(sheet, t);
  } else {
    describe(sheet, resource, t);
  }
  say("capacity-label", several ? "Every capacity" : "Capacity");
  preset("capacity", several ? "" : resource.periods[t].stated, moved);
  preset("overtime", resource.periods[t].mostOvertime, moved);
  byId("overtime-form").hidden = Boolean(several) || !resource.hasOvertime || t < sheet.frozen;
  byId("shut").hidden = !sheet.mapped;
  say("shut", sheet.mapped ? (several ? "Shut them all…" : "Shut it…") : "");
  offer("through", sheet.options(t), moved ? state.cursor.through ?? t : field("through").value);
}

/** @param {(subject: string) => string} what @param {(resources: Resource[]) => object[]} changes */
function edit(what, changes) {
  const { stored: sheet, cursor: { resource, t } } = state;
  if (!sheet) return;
  const through = Number(field("through").value);
  const span = through === t ? `in ${sheet.name(t)}` : `from ${sheet.name(t)} through ${sheet.name(through)}`;
  const place = { resource: resource || undefined, period: sheet.key(t), through: sheet.key(through) };
  proposeChanges(`${what(resource || (sheet.resources.length > 1 ? "every resource" : ""))} ${span}`, changes(chosen(sheet)).map((change) => ({ ...change, ...place })));
}

for (const kind of ["capacity", "overtime"]) {
  onSubmit(kind + "-form", () => {
    const set = field(kind).valueAsNumber;
    edit((subject) => `${capital(kind)} of ${number(set)}${subject && " for " + subject}`, () => [{ kind, set }]);
  });
}

// A machine that is down works no overtime either.
byId("shut").addEventListener("click", () => edit((subject) => "Shut " + (subject || "the plant"),
  (resources) => ["capacity", ...(resources.some((resource) => resource.hasOvertime) ? ["overtime"] : [])].map((kind) => ({ kind, set: 0 }))));

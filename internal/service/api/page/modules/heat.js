// Makes the cells of the heat map of load by resource and period.

import { classes, make } from "./dom.js";
import { brief, money, number, percent } from "./format.js";

/** @typedef {import("./sheet.js").Sheet} Sheet @typedef {import("./resource.js").Resource} Resource */

/** @param {Sheet} sheet @param {Resource} resource */
export function bestSaving(sheet, { periods, best }) {
  return periods[best].saving ? `≈ ${brief(periods[best].saving)} a unit in ${sheet.name(best)}` : "";
}

/** @param {Sheet} sheet @param {Resource} resource @param {boolean} here */
export function resourceCell(sheet, resource, here) {
  const saving = bestSaving(sheet, resource);
  return make("div", { role: "rowheader", title: resource.title, className: classes({ name: true, here }) },
    make("span", {}, resource.title), make("small", {}, `${percent(resource.use)} used` + (saving && ` · ${saving}`)));
}

/** @param {Sheet} sheet @param {Sheet | undefined} old @param {Resource} resource @param {number} t */
export function heatCell(sheet, old, resource, t) {
  const { load, capacity, overtime, saving } = resource.periods[t];
  const was = sheet.loadBefore(old, resource, t);
  const words = [
    `${number(load)} of ${number(capacity)} used`, was && `was ${was}`, overtime > 0 && `${number(overtime)} in overtime`,
    saving > 0 && `one more unit saves an estimated ${money(saving)}`, t < sheet.frozen && "frozen",
  ].filter(Boolean).join(", ");
  const className = classes({ heat: true, [resource.shade(t)]: true, frozen: t < sheet.frozen, altered: was });
  return make("div", { role: "gridcell", className, ariaLabel: words, title: words },
    make("span", {}, resource.figure(t)), make("small", {}, was ? make("s", {}, was) : saving > 0 ? "≈" + brief(saving) : ""));
}

// The dialog that closes a week: the new period, its demand, and the stock that was counted.

import { byId, dialog, field, make, offer, onSubmit, say, tableRow } from "./dom.js";
import { count, number } from "./format.js";
import { nextLabel } from "./labels.js";
import { proposeChanges } from "./proposal.js";
import { matching } from "./sheet.js";
import { state } from "./state.js";

/** Rows come in batches as the list is scrolled, since thousands of fields are slow. */
const batch = 60;
/** What was typed, by column and item. Column 0 is the count, and the others are new periods. It outlives a preview. @type {Map<string, number>[]} */
let typed = [];
/** The same for capacities, by new period and resource. @type {Map<string, number>[]} */
let capacities = [];
/** @type {import("./sheet.js").Sheet} */
let sheet;
/** @type {import("./row.js").Row[]} */
let rows = [];
let horizon = "";

const closing = () => Number(field("week-through").value) + 1;
const columns = () => Array.from({ length: closing() + 1 }, (_, k) => (typed[k] ??= new Map()));
const newName = (/** @type {number} */ k) => field("week-label-" + k)?.value || "the new period";

/** @param {number} r @param {number} column @param {string} text */
function note(r, column, text) {
  if (text === "") typed[column].delete(rows[r].name);
  else typed[column].set(rows[r].name, Number(text));
}

/** A column from a spreadsheet fills the rows from here down. @param {ClipboardEvent} event @param {number} r @param {number} column */
function paste(event, r, column) {
  const lines = (event.clipboardData?.getData("text") ?? "").replace(/\r?\n$/, "").split("\n").map((line) => line.trim());
  if (lines.length < 2) return;
  event.preventDefault();
  const bad = lines.findIndex((line) => !/^(-?\d+)?$/.test(line));
  if (bad >= 0) return say("week-error", `Nothing was pasted: line ${bad + 1} is "${lines[bad]}", and no plain whole number.`);
  if (r + lines.length > rows.length) return say("week-error", `Nothing was pasted: there are ${lines.length} lines, and ${count(rows.length - r, "item")} from here down.`);
  const theirs = column === 0 && rows.slice(r, r + lines.length).find((row, i) => row.secret && lines[i] !== "");
  if (theirs) return say("week-error", `Nothing was pasted: the stock of ${theirs.name} is counted at its firm's node.`);
  say("week-error", "");
  lines.forEach((line, i) => {
    note(r + i, column, line);
    const input = field(`week-${r + i}-${column}`);
    if (input) input.value = line;
  });
}

/** @param {number} r @param {number} column */
function entry(r, column) {
  if (column === 0 && rows[r].secret) return "at its node";
  const input = make("input");
  Object.assign(input, {
    id: `week-${r}-${column}`, type: "number", step: "1", min: column ? "0" : "", placeholder: column ? "0" : "as planned",
    value: String(typed[column].get(rows[r].name) ?? ""), ariaLabel: `${column ? "New demand" : "Counted stock"} of ${rows[r].name}`,
    oninput: () => note(r, column, input.value), onpaste: (/** @type {ClipboardEvent} */ event) => paste(event, r, column),
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      byId(`week-${r + step}-${column}`)?.focus();
    },
  });
  return input;
}

function listMore() {
  const first = byId("week-rows").children.length;
  byId("week-rows").append(...rows.slice(first, first + batch).map((row, i) => tableRow([
    [row.name], [row.secret ? "not shared" : number(row.stock[closing() - 1]), "num"],
    ...columns().map((_, column) => /** @type {import("./dom.js").Cell} */ ([entry(first + i, column), "num"])),
  ])));
}

function listHead() {
  const demands = columns().slice(1).map((_, k) => /** @type {import("./dom.js").Cell} */ (["Demand in " + newName(k), "num"]));
  byId("week-head").replaceChildren(...tableRow([["Item"], [`Planned stock after ${sheet.name(closing() - 1)}`, "num"], ["Counted stock", "num"], ...demands], "th").children);
  const periods = demands.map((_, k) => /** @type {import("./dom.js").Cell} */ (["Capacity in " + newName(k), "num"]));
  byId("week-resources-head").replaceChildren(...tableRow([["Resource"], ...periods], "th").children);
}

function listItems() {
  rows = matching(sheet.rows, field("week-search").value);
  byId("week-items").hidden = sheet.rows.length === 0;
  say("week-shown", count(rows.length, "item"));
  listHead();
  byId("week-rows").replaceChildren();
  listMore();
}

/** @param {string} id @param {number} k @param {string} resource It is empty for the plant's only one. */
function capacityField(id, k, resource) {
  const stated = (capacities[k] ??= new Map());
  const input = make("input", { id, type: "number", min: "0", step: "any", placeholder: "as usual", value: String(stated.get(resource) ?? "") });
  input.oninput = () => (input.value === "" ? stated.delete(resource) : stated.set(resource, input.valueAsNumber));
  if (resource) input.ariaLabel = `Capacity of ${resource} in new period ${k + 1}`;
  return input;
}

/** @param {number} k */
function capacityOf(k) {
  const stated = [...capacities[k]].filter(([name]) => sheet.resource(name));
  return sheet.resources.length > 1 ? Object.fromEntries(stated) : capacities[k].get("");
}

/** As many periods come as go, so that the horizon keeps its length. */
function listPeriods() {
  const labels = sheet.periods.map((period) => period.label);
  byId("week-periods").replaceChildren(...columns().slice(1).map((_, k) => {
    labels.push(field("week-label-" + k)?.value || nextLabel(labels));
    const label = make("input", { id: "week-label-" + k, required: true, value: labels.at(-1), oninput: listHead });
    const capacity = make("label", {}, "Its capacity ", capacityField("week-capacity-" + k, k, ""));
    return make("div", {}, ...(sheet.labelled ? [make("label", {}, "New period ", label)] : []), ...(sheet.resources.length > 1 ? [] : [capacity]));
  }));
  const names = sheet.resources.length > 1 ? sheet.resources.map((resource) => resource.name).sort(new Intl.Collator("en", { numeric: true }).compare) : [];
  byId("week-resources").hidden = names.length === 0;
  byId("week-capacities").replaceChildren(...names.map((name, r) => tableRow([
    [name], ...columns().slice(1).map((_, k) => /** @type {import("./dom.js").Cell} */ ([capacityField(`week-resource-${r}-${k}`, k, name), "num"])),
  ])));
}

function openDialog() {
  if (!state.stored) return;
  sheet = state.stored;
  // What was typed is for one week only.
  const now = JSON.stringify([sheet.elapsed, sheet.frozen, sheet.periods.map((period) => period.label)]);
  if (horizon !== now) {
    [horizon, typed, capacities] = [now, [], []];
    byId("week-periods").replaceChildren();
    offer("week-through", sheet.options(0).slice(0, Math.max(sheet.frozen, 6)), Math.max(sheet.frozen - 1, 0));
  }
  say("week-error", "");
  listPeriods();
  listItems();
  dialog("week").showModal();
}

async function submit() {
  const [counts, ...demands] = columns().map((column) => [...column].filter(([item]) => sheet.byName.has(item)));
  const append = demands.map((demand, k) => ({
    label: field("week-label-" + k)?.value.trim(), demand: Object.fromEntries(demand), capacity: capacityOf(k),
  }));
  const changes = [{ kind: "advance", through: sheet.key(closing() - 1), append }, ...counts.map(([item, set]) => ({ kind: "stock", item, set }))];
  dialog("week").close();
  const title = `Close ${closing() > 1 ? "through " : ""}${sheet.name(closing() - 1)}` + (sheet.labelled ? `, and add ${append.map((period) => period.label).join(", ")}` : "");
  const refusal = await proposeChanges(title, changes, { applied: () => (horizon = "") });
  if (!refusal) return;
  dialog("week").showModal();
  say("week-error", refusal);
}

byId("open-week").addEventListener("click", openDialog);
byId("week-through").addEventListener("change", () => {
  listPeriods();
  listItems();
});
byId("week-search").addEventListener("input", listItems);
byId("week-search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  (byId("week-0-0") ?? byId("week-0-1"))?.focus();
});
byId("week-rows").closest(".scroll")?.addEventListener("scroll", ({ target }) => {
  if (target instanceof Element && target.scrollTop + 2 * target.clientHeight > target.scrollHeight) listMore();
});
onSubmit("week-form", submit);

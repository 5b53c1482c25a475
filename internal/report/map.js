// @ts-check
// The item-by-period map. Only the cells in view are drawn, so it stays quick
// with thousands of items.
"use strict";

/** @typedef {"ontime" | "early" | "late" | "unmet"} Fate */
/** @typedef {{name: string, owner?: string, made: number[], before?: number[], rerouted?: number[], routes?: {name: string, production: number[]}[]} & Partial<Record<Fate, number[]>>} Row */
/** @typedef {{label: number, cell: number, row: number, width: number, height: number}} Layout */

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {{periods: string[], frozen: number, rows: Row[]}} */
const data = JSON.parse(byId("data").textContent ?? "");
/** @type {Fate[]} */
const fates = ["ontime", "early", "late", "unmet"];
const headerHeight = 22;
const box = byId("map");
const canvas = /** @type {HTMLCanvasElement} */ (box.querySelector("canvas"));
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const style = getComputedStyle(document.body);
const font = `12px ${style.fontFamily}`;
const colors = Object.fromEntries([...fates, "made", "ink", "muted", "page"].map((name) => [name, style.getPropertyValue(`--${name}`)]));
const whole = new Intl.NumberFormat("en");

/** Past this many items the map can fit them all, in at most mostBands bands. */
const manyItems = 60;
const mostBands = 140;

let rows = data.rows;
/** The items in one of the rows, which is 0 unless the map fits them all. */
let perBand = 0;
/** @type {Layout} */
let layout;

/** @param {number[]} [list] */
const sum = (list = []) => list.reduce((a, b) => a + b, 0);
/** @param {Row} row @param {number} t */
const demandOf = (row, t) => sum(fates.map((fate) => row[fate]?.[t] ?? 0));
/** @param {Row} row @param {number} t */
const changed = (row, t) => (row.before !== undefined && row.before[t] !== row.made[t]) || Boolean(row.rerouted?.[t]);
/** @param {string[]} texts */
const widest = (texts) => texts.reduce((most, text) => Math.max(most, pen.measureText(text).width), 0);

/** @type {Record<string, (row: Row) => number>} */
const scores = {
  file: () => 0,
  behind: (row) => sum(row.unmet) + sum(row.late) / (sum(fates.map((fate) => sum(row[fate]))) + 1),
  moved: (row) => sum(row.before?.map((units, t) => Math.abs(units - row.made[t]))) + sum(row.rerouted),
};

function select() {
  const text = byId("filter").value.trim().toLowerCase();
  const score = scores[byId("order").value];
  rows = data.rows
    .filter((row) => `${row.name}\n${row.owner ?? ""}`.toLowerCase().includes(text))
    .map((row) => ({ row, score: score(row) }))
    .sort((a, b) => b.score - a.score)
    .map(({ row }) => row);
  const notes = text ? [`${whole.format(rows.length)} of ${whole.format(data.rows.length)}`] : [];
  byId("fit-label").hidden = rows.length <= manyItems;
  perBand = rows.length > manyItems && byId("fit").checked ? Math.ceil(rows.length / mostBands) : 0;
  if (perBand > 1) rows = Array.from({ length: Math.ceil(rows.length / perBand) }, (_, i) => band(rows.slice(i * perBand, (i + 1) * perBand)));
  if (perBand > 0) notes.push(perBand > 1 ? `${perBand} items a row; click to zoom` : "click to zoom");
  byId("shown").textContent = notes.join(", ");
  canvas.style.cursor = perBand > 0 ? "zoom-in" : "";
  box.scrollTop = 0;
  resize();
}

/** Sums several items into one row.
 * @param {Row[]} items @returns {Row} */
function band(items) {
  /** @param {(row: Row) => number[] | undefined} list */
  const total = (list) => data.periods.map((_, t) => sum(items.map((row) => list(row)?.[t] ?? 0)));
  return {
    name: items.length > 1 ? `${items[0].name} and ${items.length - 1} more` : items[0].name,
    made: total((row) => row.made),
    before: total((row) => row.before ?? row.made),
    rerouted: total((row) => row.rerouted),
    ...Object.fromEntries(fates.map((fate) => [fate, total((row) => row[fate])])),
  };
}

/** @param {MouseEvent} event */
function zoom(event) {
  if (perBand === 0) return;
  const item = Math.floor((event.offsetY - headerHeight) / layout.row) * perBand;
  byId("fit").checked = false;
  select();
  box.scrollTop = (item + 0.5) * layout.row + headerHeight - event.offsetY;
}

function resize() {
  pen.font = font;
  const label = Math.min(widest(rows.map((row) => row.name)) + 14, box.clientWidth / 4);
  const row = perBand > 0 ? Math.floor((4 * mostBands) / rows.length) : rows.length > 25 ? 16 : 22;
  const extent = byId("extent").style;
  extent.height = `${headerHeight + rows.length * row}px`;
  const cell = Math.min(Math.max((box.clientWidth - label) / data.periods.length, 6), 260);
  extent.width = `${Math.floor(label + cell * data.periods.length)}px`;
  layout = { label, cell, row, width: Math.min(box.clientWidth, parseFloat(extent.width)), height: box.clientHeight };
  canvas.style.width = `${layout.width}px`;
  canvas.style.height = `${layout.height}px`;
  canvas.width = layout.width * devicePixelRatio;
  canvas.height = layout.height * devicePixelRatio;
  draw();
}

/** Returns the indexes of the cells in view, with the place of each.
 * @param {number} scrolled @param {number} start @param {number} size @param {number} end @param {number} count */
function inView(scrolled, start, size, end, count) {
  const places = [];
  for (let i = Math.max(Math.floor(scrolled / size), 0); i < count && start + i * size - scrolled < end; i++) {
    places.push([i, Math.round(start + i * size - scrolled), Math.round(start + (i + 1) * size - scrolled)]);
  }
  return places;
}

function draw() {
  const { label, cell, row, width, height } = layout;
  const columns = inView(box.scrollLeft, label, cell, width, data.periods.length);
  const lines = inView(box.scrollTop, headerHeight, row, height, rows.length);
  const production = byId("view").value === "made";
  byId("key-lot").hidden = production || cell < 20 || perBand > 0;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = font;
  pen.textBaseline = "middle";
  pen.textAlign = "center";
  const gap = cell < 20 ? 1 : 2;
  for (const [i, y] of lines) {
    for (const [t, x, next] of columns) drawCell(rows[i], t, production, new DOMRect(x, y, next - x - gap, perBand > 0 ? row : row - gap));
  }
  drawHeader(columns);
  pen.clearRect(0, 0, label - 1, height);
  pen.textAlign = "left";
  pen.fillStyle = colors.ink;
  for (const [i, y] of lines) {
    if (y >= headerHeight - row / 4 && i % Math.ceil(16 / row) === 0) pen.fillText(shorten(rows[i].name, label - 8), 0, y + row / 2);
  }
}

/** @param {number[][]} columns */
function drawHeader(columns) {
  pen.clearRect(0, 0, layout.width, headerHeight);
  const every = Math.ceil((Math.min(widest(data.periods), 120) + 6) / layout.cell);
  pen.textAlign = every > 1 ? "left" : "center";
  for (const [t, x, next] of columns) {
    pen.fillStyle = colors.muted;
    if (t < data.frozen) pen.fillRect(x, headerHeight - 4, next - x, 2);
    const name = shorten(data.periods[t], 120);
    const fits = every === 1 || x + pen.measureText(name).width <= layout.width;
    if (t % every === 0 && fits) pen.fillText(name, every > 1 ? x : (x + next) / 2, headerHeight / 2 - 1);
  }
}

/** @param {Row} row @param {number} t @param {boolean} production @param {DOMRect} at */
function drawCell(row, t, production, at) {
  const units = production ? row.made[t] : demandOf(row, t);
  pen.fillStyle = production && units > 0 ? colors.made : colors.page;
  pen.fillRect(at.x, at.y, at.width, at.height);
  const centre = production ? undefined : drawFates(row, t, at);
  const text = whole.format(units);
  if (units > 0 && perBand === 0 && at.width >= 7 * text.length + 12) {
    pen.fillStyle = centre === "unmet" ? "#fff" : colors.ink;
    pen.fillText(text, at.x + at.width / 2, at.y + at.height / 2 + 1);
  }
  pen.fillStyle = pen.strokeStyle = colors.ink;
  if (!byId("key-lot").hidden && row.made[t] > 0) pen.fillRect(at.x + 3, at.y + 3, 4, 4);
  pen.lineWidth = layout.cell < 20 || perBand > 0 ? 1 : 1.5;
  const inset = pen.lineWidth / 2;
  if (changed(row, t)) pen.strokeRect(at.x + inset, at.y + inset, at.width - 2 * inset, at.height - 2 * inset);
}

/** Splits a cell by the fates of its demand, and returns the one at its centre.
 * They are drawn from the right, so that the worst is never too thin to see.
 * @param {Row} row @param {number} t @param {DOMRect} at */
function drawFates(row, t, at) {
  const demand = demandOf(row, t);
  let right = at.width;
  let centre;
  for (const fate of [...fates].reverse()) {
    const units = row[fate]?.[t];
    if (!units) continue;
    const width = Math.min(Math.max(Math.ceil((at.width * units) / demand), 2), right);
    if (right > at.width / 2) centre = fate;
    right -= width;
    pen.fillStyle = colors[fate];
    pen.fillRect(at.x + right, at.y, width, at.height);
  }
  return centre;
}

/** @param {string} text @param {number} width */
function shorten(text, width) {
  if (pen.measureText(text).width <= width) return text;
  const letters = [...text].slice(0, 80);
  while (letters.length > 0 && pen.measureText(`${letters.join("")}…`).width > width) letters.pop();
  return `${letters.join("")}…`;
}

/** @param {Row} row @param {number} t */
function describe(row, t) {
  const parts = fates.filter((fate) => row[fate]?.[t]).map((fate) => `${whole.format(row[fate]?.[t] ?? 0)} ${fate.replace("ontime", "on time")}`);
  const label = data.periods[t] === `${t + 1}` ? "" : ` (${data.periods[t]})`;
  return [
    row.owner ? `${row.name} · ${row.owner}` : row.name,
    `Period ${t + 1}${label}${t < data.frozen ? ", frozen" : ""}`,
    `Demand: ${parts.join(", ") || "none"}`,
    `Made: ${whole.format(row.made[t])}${row.before && row.before[t] !== row.made[t] ? `, was ${whole.format(row.before[t])}` : ""}`,
    ...(row.rerouted?.[t] ? [`${whole.format(row.rerouted[t])} changed route`] : []),
    ...(row.routes ?? []).filter((route) => route.production[t] > 0).map((route) => `${whole.format(route.production[t])} on ${route.name}`),
  ].join("\n");
}

/** @param {PointerEvent} event */
function point(event) {
  const tip = byId("tip");
  const row = rows[Math.floor((event.offsetY + box.scrollTop - headerHeight) / layout.row)];
  const t = Math.floor((event.offsetX + box.scrollLeft - layout.label) / layout.cell);
  tip.hidden = !row || event.offsetY < headerHeight || t >= data.periods.length;
  if (tip.hidden) return;
  tip.textContent = event.offsetX < layout.label ? row.name : describe(row, t);
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

if (data.rows.some((row) => row.before || row.rerouted) && data.rows.length > 25) byId("order").value = "moved";
else if (data.rows.length > 25) byId("order").value = "behind";
byId("filter").addEventListener("input", select);
byId("order").addEventListener("change", select);
byId("fit").addEventListener("change", select);
canvas.addEventListener("click", zoom);
byId("view").addEventListener("change", draw);
box.addEventListener("scroll", draw);
canvas.addEventListener("pointermove", point);
canvas.addEventListener("pointerleave", () => (byId("tip").hidden = true));
addEventListener("resize", resize);
select();

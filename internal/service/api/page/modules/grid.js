// The item-by-period grid. Only the cells in view exist, so its speed does not depend on the plant's size.

import { lotCell, nameCell, periodCell } from "./cells.js";
import { byId, field, isTyping, make, say } from "./dom.js";
import { count, number } from "./format.js";
import { matching } from "./sheet.js";
import { state, update, watch } from "./state.js";

const grid = byId("grid");
const size = { row: 42, head: 56, name: 180, cell: 76 };
/** @type {import("./sheet.js").Row[]} */
let rows = [];
/** The figures that a cell must have room for. */
let longest = 0;
/** The filter to go back to after a preview. @type {string | undefined} */
let usualFilter;

const shown = () => state.preview?.sheet ?? state.stored;
const older = () => state.preview && state.stored;
/** The heading is row -1. */
const cursorRow = () => rows.findIndex((row) => row.name === state.cursor.item);
const clamp = (/** @type {number} */ n, /** @type {number} */ least, /** @type {number} */ most) => Math.max(least, Math.min(n, most));
const range = (/** @type {number} */ first, /** @type {number} */ end) => Array.from({ length: Math.max(end - first, 0) }, (_, i) => first + i);

function filter() {
  const sheet = shown();
  if (!sheet) return;
  /** @type {Record<string, (row: import("./sheet.js").Row) => boolean | undefined>} */
  const tests = {
    all: () => true,
    late: (row) => row.unmet > 0 || row.stock.some((stock) => stock < 0),
    pinned: (row) => row.item.pins?.some((pin) => pin.period > sheet.frozen),
    changed: (row) => state.preview && sheet.differs(state.stored, row),
  };
  rows = matching(sheet.rows, field("search").value).filter(tests[field("only").value]);
  say("shown", rows.length === sheet.rows.length ? count(rows.length, "item") : `${number(rows.length)} of ${count(sheet.rows.length, "item")}`);
  draw();
}

/** @param {import("./sheet.js").Sheet} sheet */
function measure(sheet) {
  const label = Math.max(...sheet.periods.map((period) => period.label.length));
  size.name = grid.clientWidth < 600 ? 110 : 180;
  const least = Math.max(Math.min(label, 16) * 8 + 16, longest * (state.preview ? 14 : 8) + 24, 64);
  size.cell = Math.floor(Math.max(least, Math.min((grid.clientWidth - size.name) / sheet.periods.length, 150)));
  for (const [name, pixels] of Object.entries(size)) grid.style.setProperty("--" + name, pixels + "px");
}

let drawn = "";

/** @param {boolean} [moved] Only the view has moved, so nothing is to do unless other cells have come into it. */
function draw(moved) {
  const sheet = shown();
  if (!sheet) return;
  measure(sheet);
  const width = size.name + sheet.periods.length * size.cell;
  const height = size.head + rows.length * size.row;
  // The old scroll position may lie past the end of what is about to be drawn.
  const left = Math.floor(clamp(grid.scrollLeft, 0, width - grid.clientWidth) / size.cell);
  const top = Math.floor(clamp(grid.scrollTop, 0, height - grid.clientHeight) / size.row);
  const view = [left, top, grid.clientWidth, grid.clientHeight].join();
  if (moved && view === drawn) return;
  drawn = view;
  const columns = range(Math.max(left - 1, 0), Math.min(left + Math.ceil(grid.clientWidth / size.cell) + 2, sheet.periods.length));
  const here = cursorRow();
  const showStock = field("second").value === "stock";

  const line = (/** @type {number} */ r, /** @type {HTMLElement} */ name, /** @type {(t: number) => HTMLElement} */ cellAt) => {
    const cells = columns.map((t) => {
      const chosen = r === here && t === state.cursor.t && (r >= 0 || state.cursor.item === undefined);
      const onmousedown = () => update({ cursor: { item: rows[r]?.name, t } });
      return Object.assign(cellAt(t), { id: `cell-${r + 1}-${t + 1}`, ariaColIndex: String(t + 2), ariaSelected: String(chosen), onmousedown });
    });
    const element = make("div", { role: "row", ariaRowIndex: String(r + 2), className: r < 0 ? "head" : "" }, name, ...cells);
    if (r >= 0) element.style.top = `${size.head + r * size.row}px`;
    return element;
  };
  const corner = make("div", { role: "columnheader", className: "name" }, "Item", make("small", {}, "and each period's load"));
  const body = make("div", { role: "rowgroup" }, line(-1, corner, (t) => periodCell(sheet, older(), t)));
  for (const r of range(Math.max(top - 3, 0), Math.min(top + Math.ceil(grid.clientHeight / size.row) + 3, rows.length))) {
    body.append(line(r, nameCell(rows[r], r === here), (t) => lotCell(sheet, older(), rows[r], t, showStock)));
  }
  if (rows.length === 0) body.append(make("p", { className: "empty" }, "No item matches."));
  Object.assign(body.style, { position: "relative", width: width + "px", height: height + "px" });
  body.style.setProperty("--skipped", `${columns[0] * size.cell}px`);
  grid.replaceChildren(body);
  Object.assign(grid, { ariaRowCount: String(rows.length + 1), ariaColCount: String(sheet.periods.length + 1) });
  grid.setAttribute("aria-activedescendant", `cell-${here + 1}-${state.cursor.t + 1}`);
}

function reveal() {
  const [r, { t }] = [cursorRow(), state.cursor];
  grid.scrollLeft = clamp(grid.scrollLeft, size.name + (t + 1) * size.cell - grid.clientWidth, t * size.cell);
  if (r >= 0) grid.scrollTop = clamp(grid.scrollTop, size.head + (r + 1) * size.row - grid.clientHeight, r * size.row);
  draw();
}

/** @param {number} r @param {number} t */
function moveTo(r, t) {
  update({ cursor: { item: rows[clamp(r, -1, rows.length - 1)]?.name, t: clamp(t, 0, (shown()?.periods.length ?? 1) - 1) } });
}

/** A preview opens on the items that it changes. */
function followPreview() {
  const { preview, stored } = state;
  const only = field("only");
  if (preview?.sheet.rows.some((row) => preview.sheet.differs(stored, row))) {
    usualFilter ??= only.value;
    only.value = "changed";
  } else if (usualFilter) {
    [only.value, usualFilter] = [usualFilter, undefined];
  }
  byId("previewing").hidden = !preview;
  /** @type {HTMLOptionElement} */ (only.lastElementChild).hidden = !preview;
}

let elapsed = 0;
let place = { left: 0, top: 0 };
watch(["stored", "preview"], () => {
  const sheet = shown();
  if (!sheet) return;
  const previewed = !byId("previewing").hidden;
  if (!previewed) place = { left: grid.scrollLeft, top: grid.scrollTop };
  followPreview();
  longest = number(sheet.rows.reduce((most, row) => Math.max(most, ...row.lots, ...row.item.demand), 0)).length;
  // The cursor stays on its period when the horizon rolls.
  const t = clamp(state.cursor.t + elapsed - sheet.elapsed, 0, sheet.periods.length - 1);
  elapsed = sheet.elapsed;
  state.cursor = { item: sheet.byName.has(state.cursor.item ?? "") ? state.cursor.item : undefined, t };
  filter();
  if (previewed && !state.preview) grid.scrollTo(place);
  if (previewed || state.preview) reveal();
});
watch(["cursor"], reveal);

grid.addEventListener("scroll", () => draw(true));
new ResizeObserver(() => draw(true)).observe(grid);
grid.addEventListener("mousedown", () => grid.focus({ preventScroll: true }), true);
grid.addEventListener("mousedown", (event) => event.target !== grid && event.preventDefault());
grid.addEventListener("keydown", (event) => {
  const [r, { t }, page, far] = [cursorRow(), state.cursor, Math.floor(grid.clientHeight / size.row) - 2, event.ctrlKey || event.metaKey];
  /** @type {Record<string, [number, number]>} */
  const targets = {
    ArrowUp: [r - 1, t], ArrowDown: [r + 1, t], ArrowLeft: [r, t - 1], ArrowRight: [r, t + 1],
    PageUp: [Math.max(r - page, 0), t], PageDown: [r + page, t], Home: [far ? 0 : r, 0], End: [far ? Infinity : r, Infinity],
  };
  if (event.altKey || !(event.key in targets)) return;
  event.preventDefault();
  moveTo(...targets[event.key]);
});

for (const id of ["search", "only", "second"]) byId(id).addEventListener("input", filter);
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  moveTo(0, state.cursor.t);
  grid.focus();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || isTyping(event)) return;
  event.preventDefault();
  field("search").focus();
  field("search").select();
});

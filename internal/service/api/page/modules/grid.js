// The grid of items, or resources, by period. Only the cells in view exist, so its speed does not depend on the plant's size.

import { periodCell } from "./cells.js";
import { byId, field, isTyping, make, say } from "./dom.js";
import { count, number } from "./format.js";
import { state, update, watch } from "./state.js";
import { older, viewOf } from "./views.js";

const grid = byId("grid");
const size = { row: 42, head: 56, name: 180, cell: 76 };
/** @type {import("./views.js").View} */
let view;
/** @type {typeof view.noun} */
let noun = "item";
/** Each view keeps its search and its row while the other is shown. @type {Record<string, {search: string, row?: string}>} */
const kept = { item: { search: "" }, resource: { search: "" } };
/** The filter to go back to after a preview. @type {string | undefined} */
let usualFilter;

const shown = () => state.preview?.sheet ?? state.stored;
/** The heading is row -1. */
const cursorRow = () => view.rows.findIndex((row) => row.name === state.cursor[noun]);
const clamp = (/** @type {number} */ n, /** @type {number} */ least, /** @type {number} */ most) => Math.max(least, Math.min(n, most));
const range = (/** @type {number} */ first, /** @type {number} */ end) => Array.from({ length: Math.max(end - first, 0) }, (_, i) => first + i);

function filter() {
  const sheet = shown();
  if (!sheet) return;
  view = viewOf(sheet, noun);
  say("shown", view.rows.length === view.all ? count(view.all, noun) : `${number(view.rows.length)} of ${count(view.all, noun)}`);
  draw();
}

/** @param {import("./sheet.js").Sheet} sheet */
function measure(sheet) {
  const label = Math.max(...sheet.periods.map((period) => period.label.length));
  size.row = view.least.row;
  size.name = grid.clientWidth < 600 ? 110 : view.least.name;
  const least = Math.max(Math.min(label, 16) * 8 + 16, view.least.cell);
  size.cell = Math.floor(Math.max(least, Math.min((grid.clientWidth - size.name) / sheet.periods.length, 150)));
  for (const [name, pixels] of Object.entries(size)) grid.style.setProperty("--" + name, pixels + "px");
}

let drawn = "";

/** @param {boolean} [moved] Only the view has moved, so nothing is to do unless other cells have come into it. */
function draw(moved) {
  const sheet = shown();
  if (!sheet || !view) return;
  const { rows } = view;
  measure(sheet);
  const width = size.name + sheet.periods.length * size.cell;
  const height = size.head + rows.length * size.row;
  // The old scroll position may lie past the end of what is about to be drawn.
  const left = Math.floor(clamp(grid.scrollLeft, 0, width - grid.clientWidth) / size.cell);
  const top = Math.floor(clamp(grid.scrollTop, 0, height - grid.clientHeight) / size.row);
  const inView = [left, top, grid.clientWidth, grid.clientHeight].join();
  if (moved && inView === drawn) return;
  drawn = inView;
  const columns = range(Math.max(left - 1, 0), Math.min(left + Math.ceil(grid.clientWidth / size.cell) + 2, sheet.periods.length));
  const here = cursorRow();
  const { t: from, through = from } = state.cursor;

  const line = (/** @type {number} */ r, /** @type {HTMLElement} */ name, /** @type {(t: number) => HTMLElement} */ cellAt) => {
    const cells = columns.map((t) => {
      const chosen = r === here && t >= from && t <= through && (r >= 0 || state.cursor[noun] === undefined);
      const onmousedown = (/** @type {MouseEvent} */ event) => (event.shiftKey && r === here && noun === "resource" ? reach(t) : moveTo(r, t));
      return Object.assign(cellAt(t), { id: `cell-${r + 1}-${t + 1}`, ariaColIndex: String(t + 2), ariaSelected: String(chosen), onmousedown });
    });
    const element = make("div", { role: "row", ariaRowIndex: String(r + 2), className: r < 0 ? "head" : "" }, name, ...cells);
    if (r >= 0) element.style.top = `${size.head + r * size.row}px`;
    return element;
  };
  const corner = make("div", { role: "columnheader", className: "name" }, view.corner[0], make("small", {}, view.corner[1]));
  const body = make("div", { role: "rowgroup" }, line(-1, corner, (t) => periodCell(sheet, older(), t)));
  for (const r of range(Math.max(top - 3, 0), Math.min(top + Math.ceil(grid.clientHeight / size.row) + 3, rows.length))) {
    body.append(line(r, view.heading(r, r === here), (t) => view.cell(r, t)));
  }
  if (rows.length === 0) body.append(make("p", { className: "empty" }, `No ${noun} matches.`));
  Object.assign(body.style, { position: "relative", width: width + "px", height: height + "px" });
  body.style.setProperty("--skipped", `${columns[0] * size.cell}px`);
  grid.replaceChildren(body);
  Object.assign(grid, { ariaRowCount: String(rows.length + 1), ariaColCount: String(sheet.periods.length + 1) });
  grid.setAttribute("aria-activedescendant", `cell-${here + 1}-${state.cursor.t + 1}`);
}

function reveal() {
  const [r, t] = [cursorRow(), state.cursor.through ?? state.cursor.t];
  grid.scrollLeft = clamp(grid.scrollLeft, size.name + (t + 1) * size.cell - grid.clientWidth, t * size.cell);
  if (r >= 0) grid.scrollTop = clamp(grid.scrollTop, size.head + (r + 1) * size.row - grid.clientHeight, r * size.row);
  draw();
}

/** @param {number} r @param {number} t */
function moveTo(r, t) {
  update({ cursor: { [noun]: view.rows[clamp(r, -1, view.rows.length - 1)]?.name, t: clamp(t, 0, (shown()?.periods.length ?? 1) - 1) } });
}

/** Selects the periods from the cursor's through another. @param {number} t */
function reach(t) {
  update({ cursor: { ...state.cursor, through: clamp(t, state.cursor.t, (shown()?.periods.length ?? 1) - 1) } });
}

/** @param {typeof view.noun} next */
function turnTo(next) {
  kept[noun].search = field("search").value;
  field("search").value = kept[next].search;
  noun = next;
  filter();
}

/** @param {typeof view.noun} next */
function choose(next) {
  if (next === noun || !shown()?.mapped) return;
  turnTo(next);
  moveTo(Math.max(view.rows.findIndex((row) => row.name === kept[next].row), 0), state.cursor.t);
}

/** A link may lead to a row of the other view, or to one that a search hides. */
function followCursor() {
  const { item, resource } = state.cursor;
  const next = item !== undefined ? "item" : resource !== undefined ? "resource" : noun;
  if (next !== noun) turnTo(next);
  kept[noun].row = state.cursor[noun];
  if (state.cursor[noun] !== undefined && cursorRow() < 0) {
    field("search").value = "";
    filter();
  }
  reveal();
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
  // The cursor stays on its period when the horizon rolls.
  const t = clamp(state.cursor.t + elapsed - sheet.elapsed, 0, sheet.periods.length - 1);
  elapsed = sheet.elapsed;
  const resource = sheet.mapped ? sheet.resource(state.cursor.resource)?.name : undefined;
  const through = t === state.cursor.t && state.cursor.through ? Math.min(state.cursor.through, sheet.periods.length - 1) : undefined;
  state.cursor = { item: sheet.byName.get(state.cursor.item ?? "")?.name, resource, t, through };
  if (!sheet.mapped && noun === "resource") turnTo("item");
  filter();
  if (previewed && !state.preview) grid.scrollTo(place);
  if (previewed || state.preview) reveal();
});
watch(["cursor"], followCursor);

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
  const sideways = targets[event.key][0] === r;
  if (event.shiftKey && sideways && noun === "resource") reach(targets[event.key][1] + (event.key.startsWith("Arrow") ? (state.cursor.through ?? t) - t : 0));
  else moveTo(...targets[event.key]);
});

byId("view-item").addEventListener("click", () => choose("item"));
byId("view-resource").addEventListener("click", () => choose("resource"));
for (const id of ["search", "only", "second"]) byId(id).addEventListener("input", filter);
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  moveTo(0, state.cursor.t);
  grid.focus();
});
addEventListener("keydown", (event) => {
  if (isTyping(event)) return;
  if (event.key.toLowerCase() === "r" && !event.ctrlKey && !event.metaKey && !event.altKey && shown()?.mapped) {
    choose(noun === "item" ? "resource" : "item");
    grid.focus();
  }
  if (event.key !== "/") return;
  event.preventDefault();
  field("search").focus();
  field("search").select();
});

// Figures as people read them.

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const cents = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const compact = new Intl.NumberFormat("en", { notation: "compact" });
const shares = [2, 3].map((digits) => new Intl.NumberFormat("en", { style: "percent", maximumSignificantDigits: digits }));
const times = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
/** A smaller share is an error of rounding. */
const dust = 1e-9;

export const number = (/** @type {number} */ n) => plain.format(n);
export const money = (/** @type {number} */ n) => (n >= 1e7 ? number(Math.round(n)) : cents.format(n));
export const total = (/** @type {import("./api.js").Cost} */ cost) => (cost.total === undefined ? "unknown" : money(cost.total));
export const count = (/** @type {number} */ n, /** @type {string} */ noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
export const percent = (/** @type {number} */ part, whole = 1) => shares[part < 0.1 * whole ? 0 : 1].format(whole > 0 && part / whole > dust ? part / whole : 0);
export const sum = (/** @type {number[]} */ list) => list.reduce((a, b) => a + b, 0);
export const capital = (/** @type {string} */ text) => text.charAt(0).toUpperCase() + text.slice(1);
export const when = (/** @type {string} */ time) => times.format(new Date(time));
export const brief = (/** @type {number} */ n) => (n < 1 ? plain : compact).format(n);
/** A series is one number for all periods, or one for each. */
export const at = (/** @type {import("./api.js").Series | undefined} */ series, /** @type {number} */ t) => (Array.isArray(series) ? series[t] : series ?? 0);
export const isFull = (/** @type {{load: number, capacity: number}} */ p) => p.load > 0 && p.load >= 0.99 * p.capacity;

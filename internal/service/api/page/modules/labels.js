// Suggests a label for the next period. The planner sees it, and can change it.

const dayMs = 86400000;

/** @param {number} year */
const isoWeeks = (year) => ([Date.UTC(year, 0, 1), Date.UTC(year, 11, 31)].some((day) => new Date(day).getUTCDay() === 4) ? 53 : 52);

/** @param {string[]} labels */
export function nextLabel(labels) {
  const [before = "", last = ""] = [labels.at(-2), labels.at(-1)];
  const isDate = (/** @type {string} */ label) => /^\d{4}-\d\d-\d\d$/.test(label) && !Number.isNaN(Date.parse(label));
  if (isDate(last)) {
    const next = new Date(last);
    const days = isDate(before) ? (next.getTime() - Date.parse(before)) / dayMs : 7;
    if (days > 27) next.setUTCMonth(next.getUTCMonth() + Math.round(days / 30));
    else next.setUTCDate(next.getUTCDate() + days);
    return next.toISOString().slice(0, 10);
  }
  const [, year, mark, count] = /^(\d{4})([- ]?[WQ]|-)(\d\d?)$/.exec(last) ?? [];
  if (year && Number(count) >= (mark.endsWith("W") ? isoWeeks(Number(year)) : mark.endsWith("Q") ? 4 : 12)) {
    return `${Number(year) + 1}${mark}${mark.endsWith("Q") ? "1" : "01"}`;
  }
  // A year at the end does not count periods.
  const next = last.replace(/\d+(?=\D+\d{4}$)|\d+(?=\D*$)/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
  return next === last ? "" : next;
}

// The answers to a table's questions, written as the flags that its messages name.

/** @param {[string, string][]} query */
export const flagsOf = (query) => query.filter(([name]) => name !== "file").map(([name, value]) => `--${name.replaceAll("_", "-")} ${value}`).join(" ");

/** A value runs up to the next flag, so it needs no quotes. @param {string} flags @returns {[string, string][]} */
export function queryOf(flags) {
  return [...flags.matchAll(/--([a-z-]+)[ =]?(.*?)(?=\s+--[a-z]|$)/g)].map(([, name, value]) =>
    [name.replaceAll("-", "_"), value.trim().replace(/^"(.*)"$/, "$1") || "true"]);
}

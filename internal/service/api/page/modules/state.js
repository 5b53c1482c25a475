// What the page knows. Modules share it, and hear of its changes.

/**
 * @typedef {object} State
 * @property {import("./api.js").Status} [status]
 * @property {import("./sheet.js").Sheet} [stored] The plan of the last revision.
 * @property {{sheet: import("./sheet.js").Sheet, chart?: string}} [preview]
 * @property {{item?: string, resource?: string, t: number, through?: number}} cursor A period's index, and its item or
 *   resource unless the cursor is on the heading. On the heat map it may reach through a later period.
 */

/** @type {State} */
export const state = { cursor: { t: 0 } };

/** @type {{keys: string[], listener: () => unknown}[]} */
const listeners = [];

/** @param {(keyof State)[]} keys @param {() => unknown} listener */
export function watch(keys, listener) {
  listeners.push({ keys, listener });
}

/** @param {Partial<State>} news */
export function update(news) {
  Object.assign(state, news);
  for (const { keys, listener } of listeners) if (keys.some((key) => key in news)) listener();
}

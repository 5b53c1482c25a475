// Calls the service, and names what it answers.

/**
 * @typedef {{total?: number, penalty?: number}} Cost
 * @typedef {{owners_woken?: number, buffers_woken?: number, move_cost?: number, full_gap?: number, drifted?: boolean}} Replan
 * @typedef {{label: string, capacity: number, load: number}} Period
 * @typedef {{role: string, item?: string, resource?: string, period?: number, reason: string}} Loss
 * @typedef {{revision: number, time: string, strategy: string, status: string, cost: Cost, gap?: number, replan?: Replan, lost?: Loss[],
 *   lots_moved: number, restored?: number, items: number, late?: number, unmet: number, frozen: number, periods: Period[], warnings?: string[]}} Summary
 * @typedef {{name: string, firm: boolean, state: string, silence_seconds: number, lost: boolean, effect: string}} PlantNode
 * @typedef {{plan?: Summary, nodes?: PlantNode[], planning: boolean, durable: boolean, shared: boolean, store_error?: string, restarts: number, faults_allowed: boolean,
 *   calm: {scope: string, move_cost?: number, firm_through?: string},
 *   agents: {role: string, running: number, down: number, lost: number}[], events: {time: string, kind: string, text: string}[]}} Status
 * @typedef {number | number[]} Series
 * @typedef {{name: string, uses: {resource: string, usage?: number, setup_time?: number}[]}} Route
 * @typedef {{name: string, owner?: string, demand: number[], usage?: number, setup_time?: number, initial_stock?: number,
 *   min_lot?: number, max_lot?: number, lot_multiple?: number, first_period?: number, last_period?: number, lead_time?: number,
 *   receipts?: number[], safety_stock?: Series, max_stock?: Series, routes?: Route[], pins?: {period: number, quantity: number, route?: string}[]}} Item
 * @typedef {{name?: string, capacity?: number[], overtime?: Series, overtime_cost?: Series}} Supply
 * @typedef {Supply & {periods?: string[], resources?: Supply[], frozen_through?: number, elapsed?: number, items: Item[]}} Problem
 * @typedef {{production: number[], routes?: {name: string, production: number[]}[], unmet: number}} Part
 * @typedef {{items: Part[], lost?: Loss[]}} Plan
 * @typedef {{name: string, load: number[], capacity: number[], overtime: number[], estimated_saving?: number[], use: number}} Load
 * @typedef {{item: string, quantity: number, from: number, to: number, from_route?: string, to_route?: string, unmet?: boolean}} Move
 * @typedef {{cost: Cost, cost_before?: number, lots_moved: number, replan?: Replan, moves?: Move[], more_moves?: number,
 *   periods?: string[], shift?: number, notes?: string[], warnings?: string[], status?: string}} Difference
 * @typedef {Difference & {revision: number, plan?: Plan, problem?: Problem, resources?: Load[], chart?: string}} Answer
 * @typedef {{revision: number, time: string, summary: string, changes: string[], more_changes?: number, restored?: number, status: string,
 *   cost: Cost, lots_moved: number}} Revision
 * @typedef {{query: string, reads: string}} Choice
 */

const readLimitMs = 30000;

export class Refusal extends Error {
  /** @param {{error: string, code: string, faults?: {file?: string, line?: number, path?: string, cause: string}[], choices?: Choice[]}} body @param {boolean} written */
  constructor(body, written) {
    // A place in a body that the page wrote would mean nothing to its user.
    const lines = body.faults?.map((f) => [...(written ? [] : [f.line && `line ${f.line}`, f.path]), f.cause].filter(Boolean).join(": "));
    super(lines?.join("\n") ?? body.error);
    this.code = body.code;
    this.choices = body.choices ?? [];
  }
}

/** @param {string} path @param {{method?: string, body?: BodyInit, headers?: Record<string, string>, signal?: AbortSignal}} [request] */
export async function call(path, request = { signal: AbortSignal.timeout(readLimitMs) }) {
  const token = sessionStorage.getItem("token");
  const headers = { ...request.headers, ...(token ? { Authorization: "Bearer " + token } : {}) };
  const response = await fetch("api/v1/" + path, { ...request, headers });
  if (!response.ok) throw new Refusal(await response.json(), typeof request.body === "string");
  return response;
}

export const get = async (/** @type {string} */ path) => (await call(path)).json();

export const reason = (/** @type {unknown} */ error) => (error instanceof Refusal ? error.message : "The service did not answer. It is safe to try again.");

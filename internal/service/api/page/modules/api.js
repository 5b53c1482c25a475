// Calls the service, and names what it answers.

/**
 * @typedef {{total?: number, penalty?: number}} Cost
 * @typedef {{owners_woken?: number, buffers_woken?: number, move_cost?: number, full_gap?: number, drifted?: boolean}} Replan
 * @typedef {{label: string, capacity: number, load: number}} Period
 * @typedef {{role: string, item?: string, period?: number, reason: string}} Loss
 * @typedef {{revision: number, time: string, strategy: string, status: string, cost: Cost, gap?: number, replan?: Replan, lost?: Loss[],
 *   lots_moved: number, restored?: number, items: number, late?: number, unmet: number, frozen: number, periods: Period[]}} Summary
 * @typedef {{name: string, firm: boolean, state: string, silence_seconds: number, lost: boolean, effect: string}} PlantNode
 * @typedef {{plan?: Summary, nodes?: PlantNode[], planning: boolean, durable: boolean, shared: boolean, store_error?: string, restarts: number, faults_allowed: boolean,
 *   calm: {scope: string, move_cost?: number, firm_through?: string},
 *   agents: {role: string, running: number, down: number, lost: number}[], events: {time: string, kind: string, text: string}[]}} Status
 * @typedef {{name: string, owner?: string, demand: number[], usage?: number, setup_time?: number, initial_stock?: number,
 *   pins?: {period: number, quantity: number}[]}} Item
 * @typedef {{periods?: string[], capacity: number[], frozen_through?: number, elapsed?: number, items: Item[]}} Problem
 * @typedef {{items: {production: number[], unmet: number}[], lost?: Loss[]}} Plan
 * @typedef {{item: string, quantity: number, from: number, to: number, unmet?: boolean}} Move
 * @typedef {{cost: Cost, cost_before?: number, lots_moved: number, replan?: Replan, moves?: Move[], more_moves?: number,
 *   periods?: string[], shift?: number, notes?: string[], status?: string}} Difference
 * @typedef {Difference & {revision: number, plan?: Plan, problem?: Problem, chart?: string}} Answer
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

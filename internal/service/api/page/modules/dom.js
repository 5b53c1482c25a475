// Small helpers for elements.

import { reason } from "./api.js";

export const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
export const field = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
export const dialog = (/** @type {string} */ id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

export const classes = (/** @type {Record<string, unknown>} */ flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

export const link = (/** @type {string} */ text, /** @type {() => unknown} */ onclick) => make("button", { type: "button", className: "link", onclick }, text);

/** @typedef {[content: Node | string, className?: string]} Cell */

export const tableRow = (/** @type {Cell[]} */ cells, tag = /** @type {"td" | "th"} */ ("td")) =>
  make("tr", {}, ...cells.map(([content, className = ""]) => make(tag, { className }, content)));

/** Fills a table, unless nothing differs: that would undo a reader's selection. @param {string} id @param {Cell[][]} rows */
export function fill(id, rows) {
  const body = make("tbody", { id }, ...rows.map((cells) => tableRow(cells)));
  if (!body.isEqualNode(byId(id))) byId(id).replaceWith(body);
}

/** Shows text, or hides its element if there is none. @param {string} id @param {string} text */
export function say(id, text) {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
  element.hidden = text === "";
}

/** @param {string} id @param {[text: string, value: string | number][]} options @param {string | number} [chosen] */
export function offer(id, options, chosen) {
  byId(id).replaceChildren(...options.map(([text, value]) => new Option(text, String(value), false, String(value) === String(chosen))));
}

/** Someone else's revision must not undo what is being typed. @param {string} id @param {number | string} value @param {boolean} moved */
export function preset(id, value, moved) {
  if (moved || document.activeElement !== byId(id)) field(id).value = String(value);
}

/** Makes a handler that holds its button while it works, without taking its focus. @param {string} button @param {string} alert @param {() => Promise<unknown>} work */
export function action(button, alert, work) {
  return async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (byId(button).ariaBusy === "true") return;
    say(alert, "");
    byId(button).ariaBusy = "true";
    await work().catch((error) => say(alert, reason(error)));
    byId(button).ariaBusy = null;
  };
}

/** @param {string} id @param {() => unknown} work */
export function onSubmit(id, work) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    work();
  });
}

export const isTyping = (/** @type {Event} */ event) => event.target instanceof Element && event.target.matches("input, select, dialog *");

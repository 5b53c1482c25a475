// Shows the charts that the service draws.

import { call } from "./api.js";
import { byId, say } from "./dom.js";
import { state, watch } from "./state.js";

const redrawMs = 10000;
let costDrawnAt = 0;

/** @param {string} id @param {string} svg */
function paint(id, svg) {
  byId(id).setAttribute("src", "data:image/svg+xml," + encodeURIComponent(svg));
}

/** A failure leaves the old chart, and the poll tells of it. @param {string} name */
function draw(name) {
  call(`charts/${name}.svg`).then(async (response) => paint(name + "-chart", await response.text())).catch(() => {});
}

watch(["stored"], () => {
  draw("load");
  costDrawnAt = 0;
});

watch(["status"], () => {
  if (!state.stored || Date.now() - costDrawnAt < redrawMs) return;
  costDrawnAt = Date.now();
  draw("cost");
});

watch(["stored", "preview"], () => {
  const [tightest, several] = (state.preview?.sheet ?? state.stored)?.resources ?? [];
  say("load-title", several ? `Load against capacity of ${tightest.name}, the bottleneck` : "Load against capacity");
  const chart = state.preview?.chart;
  if (chart) paint("preview-chart", chart);
  byId("preview-chart").hidden = !chart;
  byId("load-chart").hidden = Boolean(chart);
});

// Starts the page. Users' text only ever goes into text nodes, and charts into images.

import "./modules/actions.js";
import "./modules/cell.js";
import "./modules/charts.js";
import "./modules/figures.js";
import "./modules/grid.js";
import "./modules/health.js";
import "./modules/history.js";
import "./modules/nodes.js";
import "./modules/week.js";
import { poll } from "./modules/sync.js";

poll();

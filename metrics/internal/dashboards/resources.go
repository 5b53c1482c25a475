package main

import "github.com/grafana/grafana-foundation-sdk/go/units"

const plainPlant = "No resources, overtime or rules"

func byBuffer(expr string) string { return "sum by (resource, period) (" + expr + ")" }

// bottlenecksFirst gives each cell its resource's rank.
var bottlenecksFirst = query{"Rank", byBuffer("0 * spillover_resource_load + on (instance, resource) group_left spillover_resource_rank")}

var resourceRow = row{"Resources and rules", []panel{
	{
		title: "Load by resource", view: heatMap, width: 24, unit: units.PercentUnit, empty: "–",
		help: "Load over capacity in each period, for the 20 worst bottlenecks, worst first. Past 100% is overtime. " +
			"A plant with one capacity and no rules has Load by period instead.",
		levels:  []level{{0, "transparent"}, {.5, "super-light-blue"}, {.8, "blue"}, {.99, "orange"}, {1.0001, "red"}},
		queries: []query{{"Used", byBuffer("spillover_resource_load / spillover_resource_capacity")}, bottlenecksFirst},
	},
	{
		title: "What one more unit would save (estimate)", view: heatMap, width: 24, unit: units.Short, empty: "–",
		help: "The price of a unit of capacity behind the lower bound. It is an estimate: setups and lot rules make real savings come in steps, " +
			"so try a change as a dry run. Only the refined strategy has prices.",
		levels:  []level{{0, "transparent"}, {.005, "orange"}},
		queries: []query{{"Saving", byBuffer("spillover_resource_price")}, bottlenecksFirst},
	},
	{
		title: "Overtime used", view: figure, width: 6, unit: units.Short, empty: "No overtime",
		help:    "Units of capacity, over the resources and periods above. Cost by part has what all overtime costs.",
		queries: one("sum(spillover_resource_overtime)"),
	},
	{
		title: "Short of safety stock", view: figure, width: 6, unit: units.Short, levels: anyIs("orange"), empty: plainPlant,
		help:    "Units by which closing stock is under safety stock, summed over items and periods.",
		queries: one("spillover_shortfall_units"),
	},
	{
		title: "Left over", view: figure, width: 6, unit: units.Short, empty: plainPlant,
		help:    "Units left after the last period, beyond safety stock, of items with a smallest lot or a multiple.",
		queries: one("spillover_leftover_units"),
	},
	{
		title: "Lost buffers", view: figure, width: 6, unit: units.Short, levels: anyIs("red"), empty: plainPlant, link: "resilience",
		help:    "Each is a resource that has no capacity in one period, and shows as shut above.",
		queries: one("sum(spillover_resource_lost_buffers)"),
	},
}}

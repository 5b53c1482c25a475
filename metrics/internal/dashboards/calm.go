package main

import "github.com/grafana/grafana-foundation-sdk/go/units"

func perReplan(legend, counter string) query {
	return query{legend, rate(counter) + " / " + rate("spillover_replans_total")}
}

var calmRow = row{"Calm and drift", []panel{
	{
		title: "Lots", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Lots in the plan before the last replan.",
		queries: one("spillover_last_replan_lots"),
	},
	{
		title: "Lots moved", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Lots whose quantity the last replan changed. One that goes to an empty period is two moves.",
		queries: one("spillover_last_replan_moved_lots"),
	},
	{
		title: "Owners woken", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Owners that received any message in the last replan. A roll wakes them all.",
		queries: one("spillover_last_replan_woken_owners"),
	},
	{
		title: "Buffers woken", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Buffers that received any message in the last replan.",
		queries: one("spillover_last_replan_woken_buffers"),
	},
	{
		title: "Move cost", view: figure, width: 4, unit: units.Short, empty: "No refined replan",
		help:    "What the last replan weighed against each lot moved. It is no part of the plan's cost.",
		queries: one("spillover_last_replan_move_cost"),
	},
	{
		title: "Drift", view: figure, width: 4, unit: units.Short, states: []state{{"None", "green"}, {"Drifted", "orange"}},
		help:    "Whether the gap has grown well past that of the last full plan. A replan with the scope full cures it.",
		queries: one("spillover_plan_drifted"),
	},
	{
		title: "Lots moved and agents woken, per replan", view: dots, width: 12, unit: units.Short,
		help: "A higher move cost, or firm periods, keep these lower.",
		queries: []query{
			perReplan("lots moved", "spillover_replan_moved_lots_total"),
			perReplan("owners woken", "spillover_replan_woken_owners_total"),
			perReplan("buffers woken", "spillover_replan_woken_buffers_total"),
		},
	},
	{
		title: "Gap, now and at the last full plan", view: steps, width: 12, unit: units.PercentUnit, empty: "No bound", link: "plan",
		help:    "The distance between the two is the drift.",
		queries: []query{{"now", "spillover_plan_gap_ratio"}, {"last full plan", "spillover_plan_full_gap_ratio"}},
	},
}}

const notRolled = "No rolling experiment"

var rollingRow = row{"Rolling", []panel{
	{
		title: "Periods rolled", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Periods that have run and left the horizon.",
		queries: one("spillover_elapsed_periods"),
	},
	{
		title: "Lots moved in all", view: figure, width: 4, unit: units.LocaleFormat,
		help:    "Lots moved since the process started.",
		queries: one("spillover_replan_moved_lots_total"),
	},
	{
		title: "Realised cost", view: figure, width: 4, unit: units.Short, empty: notRolled,
		help:    "The cost of what a rolling experiment made, against the demand that came.",
		queries: one("spillover_rolling_realised_cost"),
	},
	{
		title: "Cost with hindsight", view: figure, width: 4, unit: units.Short, empty: notRolled,
		help:    "The cost of the same strategy's plan, with the whole history known.",
		queries: one("spillover_rolling_hindsight_cost"),
	},
	{
		title: "Over hindsight", view: figure, width: 4, unit: units.PercentUnit, empty: notRolled,
		help:    "What the short window, wrong forecasts, breakdowns and calm cost together.",
		queries: one("spillover_rolling_realised_cost / spillover_rolling_hindsight_cost - 1"),
	},
	{
		title: "Fill rate", view: figure, width: 4, unit: units.PercentUnit, empty: notRolled,
		help:    "The share of the demand that was met in its own period.",
		queries: one("spillover_rolling_fill_ratio"),
	},
}}

package main

import "github.com/grafana/grafana-foundation-sdk/go/units"

var replanningBoard = board{
	name: "replanning", title: "Spillover / Replanning", description: "How fast changes are absorbed, how far they ripple, and what they cost.",
	rows: []row{
		{"The last replan", []panel{
			{
				title: "Replans", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Replans since the process started, after a change or the loss of an agent.",
				queries: one("spillover_replans_total"),
			},
			{
				title: "Time taken", view: figure, width: 4, unit: units.Seconds, levels: warnAt(5, 30),
				help:    "From the last change to its settled plan.",
				queries: one("spillover_last_replan_duration_seconds"),
			},
			{
				title: "Liquids affected", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Liquids that received any message in the last replan. The others slept through it.",
				queries: one("spillover_last_replan_affected_agents"),
			},
			{
				title: "Share affected", view: figure, width: 4, unit: units.PercentUnit, levels: []level{{0, "green"}, {.25, "orange"}},
				help:    "Affected liquids over all liquids. The local scope keeps it lower than ripple does.",
				queries: one("spillover_last_replan_affected_agents / clamp_min(spillover_last_replan_agents, 1)"),
			},
			{
				title: "Liquids changed", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Liquids whose allocation differs after the last replan: what the shop floor must be told.",
				queries: one("spillover_last_replan_changed_agents"),
			},
			{
				title: "Change in cost", view: figure, width: 4, unit: units.Short, levels: []level{{0, "green"}, {1e-9, "orange"}}, link: "plan",
				help:    "Total cost after the last replan, less that before it.",
				queries: one("spillover_last_replan_cost_change"),
			},
			{
				title: "Where the load moved", view: byPeriod, width: 24, unit: units.Short,
				help: "Each period's load, less its load in the settled plan before. Work that a period sheds spills into those that gain, or goes unmet.",
				queries: []query{
					{"Gained", "sum by (period) (clamp_min(spillover_period_load_change, 0))"},
					{"Shed", "sum by (period) (clamp_max(spillover_period_load_change, 0))"},
				},
			},
		}},
		calmRow,
		rollingRow,
		{"Over time", []panel{
			{
				title: "Replan time", view: dots, width: 8, unit: units.Seconds, levels: warnAt(5, 30),
				help:    "From a change to its settled plan. The mean is exact; the percentiles are estimated from buckets.",
				queries: spread("spillover_replan_duration_seconds"),
			},
			{
				title: "Share of liquids affected", view: dots, width: 8, unit: units.PercentUnit,
				help:    "How much of the plant each replan woke. Planning afresh would wake all of it.",
				queries: spread("spillover_replan_affected_ratio"),
			},
			{
				title: "Liquids affected and changed, per replan", view: dots, width: 8, unit: units.Short,
				help: "The distance between the two is liquids that were woken and kept what they had.",
				queries: []query{
					perReplan("affected", "spillover_replan_affected_agents_total"),
					perReplan("changed", "spillover_replan_changed_agents_total"),
				},
			},
			{
				title: "Total cost", view: steps, width: 8, unit: units.Short, link: "plan",
				help:    "What the changes did to the cost.",
				queries: []query{{"total cost", "spillover_plan_total_cost"}},
			},
			{
				title: "Late and unmet units", view: stacked, width: 8, unit: units.Short, link: "plan",
				help:    "What the changes did to the customers.",
				queries: []query{{"{{timing}}", `spillover_demand_units{timing=~"late|unmet"}`}},
			},
			{
				title: "Replans and rounds", view: lines, width: 8, unit: units.CountsPerSecond,
				help:    "Many rounds for each replan mean long chains of liquids that push each other out, or a search.",
				queries: []query{{"replans", rate("spillover_replans_total")}, {"rounds", rate("spillover_rounds_total")}},
			},
		}},
		{"The service", []panel{
			{
				title: "Changes by outcome", view: lines, width: 8, unit: units.RequestsPerSecond,
				help:    "Refused changes are bad input. Failed ones were sound, but could not be stored or replanned.",
				queries: []query{rateBy("outcome", "spillover_changes_total")},
			},
			{
				title: "Requests by status", view: lines, width: 8, unit: units.RequestsPerSecond,
				help:    "All HTTP requests to the service.",
				queries: []query{rateBy("code", "spillover_http_requests_total")},
			},
			{
				title: "Mean time to answer", view: dots, width: 8, unit: units.Seconds,
				help: "By route. A change is answered once it is stored and replanned.",
				queries: []query{{"{{route}}",
					rate("spillover_http_request_duration_seconds_sum") + " / (" + rate("spillover_http_request_duration_seconds_count") + " > 0)"}},
				empty: "No requests",
			},
			{
				title: "Time to store a change", view: dots, width: 10, unit: units.Seconds,
				help:    "Writes to the state folder. Every change waits for one.",
				queries: spread("spillover_store_write_duration_seconds"),
			},
			{
				title: "Size of the store", view: lines, width: 10, unit: units.BytesIEC,
				help:    "It levels off however many changes come. It is zero without a state folder.",
				queries: []query{{"size", "spillover_store_size_bytes"}},
			},
			{
				title: "Failed writes", view: figure, width: 4, unit: units.LocaleFormat, levels: anyIs("red"),
				help:    "Writes to the state folder that failed since the process started. Look for a full disk.",
				queries: one("spillover_store_write_errors_total"),
			},
		}},
	},
}

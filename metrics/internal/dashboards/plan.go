package main

import "github.com/grafana/grafana-foundation-sdk/go/units"

const (
	noBound    = "No bound proved"
	totalsOnly = "No plan, or its firms tell only their totals"
)

// health is the worst thing that is true of the plant.
var health = panel{
	title: "State", view: figure, width: 4, unit: units.NoUnit, empty: "Not reporting", link: "resilience",
	help: "Settled: at rest. Cut short: at rest after a time limit. Planning: a run is under way. " +
		"Degraded: an agent was lost for good. Gave up: supervision ran out of restarts, and the plan no longer changes.",
	states: []state{{"Settled", "green"}, {"Cut short", "yellow"}, {"Planning", "blue"}, {"Degraded", "orange"}, {"Gave up", "red"}},
	queries: one(`max(spillover_supervision_gave_up == 1) * 4 or max(spillover_plan_status{status="degraded"} == 1) * 3` +
		` or max(spillover_planning == 1) * 2 or max(spillover_plan_status{status="stopped"})`),
}

func demandShare(timing string) string {
	return `sum(spillover_demand_units{timing="` + timing + `"}) / clamp_min(sum(spillover_demand_units), 1)`
}

func ownerShare(timing string) string {
	return `sum by (owner) (spillover_owner_demand_units{timing="` + timing + `"}) / clamp_min(sum by (owner) (spillover_owner_demand_units), 1)`
}

var planBoard = board{
	name: "plan", title: "Spillover / Plan", description: "What the plan costs, whom it serves late, and where the factory is full.",
	rows: []row{
		{"Now", []panel{
			health,
			{
				title: "Total cost", view: figure, width: 4, unit: units.Short, link: "replanning",
				help:    "The cost of the latest plan in the problem's own money, penalties included.",
				queries: one("spillover_plan_total_cost"),
			},
			{
				title: "Proven gap", view: figure, width: 4, unit: units.PercentUnit, levels: warnAt(.01, .05), empty: noBound,
				help:    "No plan is cheaper by more than this share. Only the refined strategy proves a bound, and not once an agent is lost.",
				queries: one("spillover_plan_gap_ratio"),
			},
			{
				title: "Unmet demand", view: figure, width: 4, unit: units.PercentUnit, levels: warnAt(1e-9, .05),
				help:    "The share of all units that the plan never makes.",
				queries: one(demandShare("unmet")),
			},
			{
				title: "Late demand", view: figure, width: 4, unit: units.PercentUnit, levels: warnAt(.05, .2),
				help:    "The share of all units that are made after they are due.",
				queries: one(demandShare("late")),
			},
			{
				title: "Capacity used", view: figure, width: 4, unit: units.PercentUnit, levels: []level{{0, "green"}, {.95, "orange"}},
				help:    "Load over capacity across all periods and resources. Overtime can take it past 100%. Near 100% there is no room to absorb a change.",
				queries: one("spillover_plant_load / (spillover_plant_capacity > 0)"), empty: "No capacity",
			},
		}},
		{"Capacity and demand", []panel{
			{
				title: "Load by period", view: byPeriod, width: 24, unit: units.Short,
				help: "Each bar is a period's capacity, summed over resources, and one with nothing free is a bottleneck. A long horizon shows 200 periods, and frozen ones make way first.",
				queries: []query{
					{"Used", "sum by (period) (spillover_period_load)"},
					{"Free", "sum by (period) (clamp_min(spillover_period_capacity - spillover_period_load, 0))"},
				},
			},
			{
				title: "Late or unmet units by period due", view: byPeriod, width: 24, unit: units.Short,
				help:    "Demand that is not made in time. More capacity in or before these periods helps most.",
				queries: []query{{"Late or unmet", "sum by (period) (spillover_period_short_units)"}},
			},
			{
				title: "Demand by when it is made", view: stacked, width: 12, unit: units.Short,
				help:    "Units of demand. The earliest lot serves the earliest demand, and what initial stock or a timely receipt covers is on time. A lot counts when it arrives.",
				queries: []query{{"{{timing}}", "spillover_demand_units"}},
			},
			{
				title: "Owners", view: shares, width: 12, unit: units.PercentUnit,
				help: "How each firm's demand fares, and its part of the load. The 20 with most demand are listed, and the rest summed as (other). Items without an owner are (none).",
				queries: []query{
					{"Unmet", ownerShare("unmet")}, {"Late", ownerShare("late")}, {"On time", ownerShare("on_time")}, {"Early", ownerShare("early")},
					{"Share of load", "sum by (owner) (spillover_owner_load) / scalar(clamp_min(sum(spillover_plant_load), 1e-9))"},
				},
			},
		}},
		resourceRow,
		{"Cost", []panel{
			{
				title: "Cost and lower bound", view: steps, width: 12, unit: units.Short,
				help:    "The best possible plan lies between the two. The cost falls during a run, and jumps when the problem changes.",
				queries: []query{{"total cost", "spillover_plan_total_cost"}, {"lower bound", "spillover_plan_lower_bound"}},
			},
			{
				title: "Cost by part", view: stacked, width: 12, unit: units.Short, empty: totalsOnly,
				help:    "The parts sum to the total. Production often dwarfs the rest: Ctrl-click it in the legend to hide it.",
				queries: []query{{"{{part}}", "spillover_plan_cost"}},
			},
			{
				title: "Gap", view: steps, width: 12, unit: units.PercentUnit, empty: noBound,
				help:    "The avoidable gap leaves out the production cost that every plan pays, which hides differences.",
				queries: []query{{"gap", "spillover_plan_gap_ratio"}, {"avoidable gap", "spillover_plan_avoidable_gap_ratio"}},
			},
			{
				title: "Money and penalties", view: stacked, width: 12, unit: units.Short, empty: totalsOnly,
				help: "An item without a back-order or lost-sale cost pays a penalty, which makes lateness or loss a last resort. That part of the total is not money.",
				queries: []query{
					{"money", "spillover_plan_total_cost - spillover_plan_penalty_cost"}, {"penalties", "spillover_plan_penalty_cost"},
				},
			},
		}},
	},
}

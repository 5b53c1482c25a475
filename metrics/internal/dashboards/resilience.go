package main

import "github.com/grafana/grafana-foundation-sdk/go/units"

const noNodes = "No other nodes: the plant runs in one process"

var resilienceBoard = board{
	name: "resilience", title: "Spillover / Resilience", description: "What fails, how fast it recovers, and whether the plan suffers.",
	rows: []row{
		{"Now, and since the process started", []panel{
			health.linked("plan"),
			{
				title: "Agents running", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Liquids, buffers, owners and the coordinator that are alive in this process.",
				queries: one(`sum(spillover_agents{state="running"})`),
			},
			{
				title: "Faults injected", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Crashes, hangs and message faults caused on purpose since the process started.",
				queries: one("sum(spillover_faults_injected_total)"),
			},
			{
				title: "Restarts", view: figure, width: 4, unit: units.LocaleFormat,
				help:    "Agents brought back since the process started. A restart delays the plan and does not change it.",
				queries: one("sum(spillover_restarts_total)"),
			},
			{
				title: "Unexpected crashes", view: figure, width: 4, unit: units.LocaleFormat, levels: anyIs("red"),
				help:    "Crashes that were neither injected nor ordered by the watchdog. Any at all points to a bug.",
				queries: one(`sum(spillover_crashes_total{cause="unexpected"})`),
			},
			{
				title: "Agents lost", view: figure, width: 4, unit: units.LocaleFormat, levels: anyIs("red"), link: "plan",
				help:    "Agents that ran out of restarts since the process started. A lost buffer is a period without capacity; a lost liquid's demand goes unmet.",
				queries: one("sum(spillover_agents_lost_total)"),
			},
		}},
		{"Faults and recovery", []panel{
			{
				title: "Faults injected by kind", view: lines, width: 8, unit: units.CountsPerSecond,
				help:    "What an experiment or the faults route is doing to the plant.",
				queries: []query{rateBy("kind", "spillover_faults_injected_total")},
			},
			{
				title: "Crashes by cause", view: lines, width: 8, unit: units.CountsPerSecond,
				help:    "Hung agents are those that the watchdog found stuck, whether or not the hang was injected.",
				queries: []query{rateBy("cause", "spillover_crashes_total")},
			},
			{
				title: "Restarts by role", view: lines, width: 8, unit: units.CountsPerSecond,
				help:    "Restarts outnumber crashes when an owner takes its liquids down with it.",
				queries: []query{rateBy("role", "spillover_restarts_total")},
			},
			{
				title: "Recovery time", view: dots, width: 8, unit: units.Seconds,
				help:    "From a crash to the restart. It grows with backoff when the same agent keeps failing.",
				queries: spread("spillover_recovery_duration_seconds"),
			},
			{
				title: "Agents not running", view: stacked, width: 8, unit: units.Short,
				help:    "Down agents wait for a restart, and are often back between two scrapes. Lost ones never return.",
				queries: []query{{"{{state}}", `sum by (state) (spillover_agents{state!="running"})`}},
			},
			{
				title: "Cost through the faults", view: steps, width: 8, unit: units.Short, link: "plan",
				help:    "Failures that are recovered from leave the settled cost as it was. Only a change or a lost agent moves it.",
				queries: []query{{"total cost", "spillover_plan_total_cost"}},
			},
		}},
		{"Nodes", []panel{
			{
				title: "Node health", view: timeline, width: 8, unit: units.NoUnit, empty: noNodes,
				help:   "A suspect node is silent but keeps its allocations. After the grace period they are released. The 50 least healthy nodes are shown.",
				states: []state{{"up", "green"}, {"suspect", "orange"}, {"released", "red"}},
				queries: []query{{"{{node}}",
					`sum by (node) (spillover_node_state{state="suspect"}) + 2 * sum by (node) (spillover_node_state{state="released"})`}},
			},
			{
				title: "Lost nodes", view: timeline, width: 8, unit: units.NoUnit, empty: noNodes,
				help:    "The plan is degraded for want of a lost node. One that left in good order, or was retired, is not lost.",
				states:  []state{{"not lost", "green"}, {"lost", "red"}},
				queries: []query{{"{{node}}", "spillover_node_lost"}},
			},
			{
				title: "Time since the last heartbeat", view: lines, width: 8, unit: units.Seconds, empty: noNodes,
				help:    "A line that keeps rising is a node that was killed, frozen or cut off.",
				queries: []query{{"{{node}}", "spillover_node_heartbeat_age_seconds"}},
			},
			{
				title: "Bytes between nodes", view: lines, width: 8, unit: units.BytesPerSecondSI, empty: noNodes,
				help:    "Sent to each node and received from it, as this process sees them.",
				queries: []query{{"{{node}} {{direction}}", rate("spillover_node_bytes_total")}},
			},
			{
				title: "Messages between nodes", view: lines, width: 8, unit: units.MessagesPerSecond, empty: noNodes,
				help:    "Messages sent to a node with none received mean that the plant is waiting for it.",
				queries: []query{{"{{node}} {{direction}}", rate("spillover_node_messages_total")}},
			},
			{
				title: "Joins", view: steps, width: 8, unit: units.Short, empty: noNodes,
				help:    "How often each node has joined. A staircase is a node or a link that keeps failing.",
				queries: []query{{"{{node}}", "spillover_node_joins_total"}},
			},
		}},
		{"Work", []panel{
			{
				title: "Messages", view: lines, width: 8, unit: units.MessagesPerSecond,
				help:    "Sent by the agents in this process. A plant at rest sends none.",
				queries: []query{{"sent", rate("spillover_messages_total")}},
			},
			{
				title: "Mailbox depth", view: lines, width: 8, unit: units.Short,
				help:    "Messages waiting in all mailboxes. It returns to zero at rest.",
				queries: []query{{"waiting", "spillover_mailbox_messages"}},
			},
			{
				title: "Agents by role", view: steps, width: 8, unit: units.Short,
				help:    "Running agents: a buffer for each period, an owner for each item and a liquid for each demand.",
				queries: []query{{"{{role}}", `spillover_agents{state="running"}`}},
			},
			{
				title: "Memory", view: lines, width: 12, unit: units.BytesIEC, empty: scrapedOnly,
				help:    "It follows the size of the plant, and should not grow with time.",
				queries: []query{{"resident", "process_resident_memory_bytes"}, {"heap in use", "go_memstats_heap_inuse_bytes"}},
			},
			{
				title: "Processor time", view: lines, width: 12, unit: units.PercentUnit, empty: scrapedOnly,
				help:    "100% is one core.",
				queries: []query{{"used", rate("process_cpu_seconds_total")}},
			},
		}},
	},
}

const scrapedOnly = "Not kept in a textfile or a history"

func (p panel) linked(to string) panel {
	p.link = to
	return p
}

# Three firms, each in a process of its own. In the middle of the auction one is
# killed, one frozen and one cut off. All return within their grace period.
version: 1
generate: {items: 120, periods: 30, seed: 1}
strategy: standing
runtime: live
nodes: [acme, bolt, cog]
faults:
  - {kind: kill_node, node: acme, at_round: 2, for: 300ms}
  - {kind: pause_node, node: bolt, at_round: 4, for: 500ms}
  - {kind: partition_node, node: cog, at_round: 6, for: 500ms}
expect: {same_plan: true}

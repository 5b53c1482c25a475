version: 1
name: every field
problem: plant.json
strategy: refined
steps: 10
gap: 0.001
scope: local
seed: 18446744073709551615
runtime: simulated
supervision: {strategy: all_for_one, max_restarts: 50, window: 2s, backoff: 0s, max_backoff: 20ms, escalate: true, watchdog: 30ms}
timeout: 1m
faults:
  - {kind: crash, target: [liquid, buffer], fraction: 0.2, at_round: 1}
  - {kind: crash, target: owner, item: gear, point: after_state, phase: search}
  - {kind: crash_loop, target: buffer, period: W2, times: 2, at: 150us}
  - {kind: hang, owner: acme, count: 1, at: settled}
  - {kind: drop, rate: 0.1, for: 5ms}
  - {kind: duplicate, rate: 0.1, max: 1ms}
  - {kind: delay, rate: 0.1, max: 2ms, times: 20}
  - {kind: reorder, target: coordinator, rate: 0.2}
  - {kind: partition, target: buffer, period: 3, for: 4ms, at_round: 2}
  - {kind: capacity, period: W3, scale: 0.5, at_round: 2}
  - {kind: add_item, item: {name: "true", demand: [1, 2, 3, 4]}, at: settled}
  - {kind: freeze, through: 1, at: settled}
expect: {same_plan: true, all_fired: true, outcome: converged, max_cost_increase: 0, max_recovery: 1s, max_affected: 1, max_unmet: 100}

# A buffer crashes each time it comes back. Once its budget is spent the plant
# does without that period, at a price.
version: 1
problem: ../replanning/plant.json
strategy: standing
supervision: {max_restarts: 5, window: 10s, backoff: 10ms}
faults:
  - {kind: crash_loop, target: buffer, period: W4, at: settled}
expect: {outcome: degraded, same_plan: false, max_cost_increase: 0.5, max_unmet: 400}

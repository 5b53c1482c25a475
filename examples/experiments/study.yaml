# Recovery against the crash rate, under each supervision policy.
version: 1
problem: ../workshop
strategy: standing
faults:
  - {kind: crash, target: [liquid, owner, buffer], rate: 0.01}
sweep:
  seeds: 100
  grid:
    faults[0].rate: [0.001, 0.003, 0.01, 0.03, 0.1]
    supervision:
      one for one: {strategy: one_for_one}
      all for one: {strategy: all_for_one}
      budget 3: {max_restarts: 3}
      budget 3, escalating: {max_restarts: 3, escalate: true}
      none: {strategy: none}
  plot: [same_plan, recovery_median, recovery_p99, seconds, cost_increase, message_overhead]

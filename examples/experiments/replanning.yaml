# A plant at rest takes one change after another, on a bad network. Each replan
# should wake few of the liquids.
version: 1
generate: {items: 60, periods: 40, seed: 3}
strategy: standing
faults:
  - {kind: drop, rate: 0.02}
  - {kind: crash, rate: 0.002}
  - {kind: freeze, through: 4, at: settled}
  - {kind: capacity, period: 12, scale: 0.5, at: settled}
  - {kind: demand, item: item-7, period: 20, add: 30000, at: settled}
  - {kind: pin, item: item-9, period: 15, quantity: 0, at: settled}
expect: {same_plan: true, all_fired: true, max_affected: 0.1}

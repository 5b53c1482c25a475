# An owner that is restarted again while it restarts must bring its liquids back.
version: 1
strategy: refined
steps: 8
scope: ripple
seed: 47
supervision: {strategy: all_for_one, watchdog: 20ms}
faults:
  - {kind: pin, item: item-2, period: 1, phase: search}
  - {kind: crash, point: after_send}
  - {kind: duplicate, fraction: 0.2, at: settled, rate: 0.02}
  - {kind: duplicate, target: owner, item: item-1, count: 3, phase: auction, rate: 1, max: 3ms, for: 20us}
  - {kind: drop, target: buffer, at_round: 2, rate: 0.02}
problem:
  version: 1
  capacity: [2.14]
  items:
    - {name: item-1, owner: bolt, usage: 1.5, setup_time: 2.5, initial_stock: -4, unit_cost: 5, setup_cost: 4.6, holding_cost: 3, backorder_cost: 6.4, surplus_cost: 2, demand: [2]}
    - {name: item-2, owner: bolt, usage: 1.5, setup_time: 2.5, setup_cost: 37, holding_cost: 0, lost_sale_cost: 12.5, demand: [0]}

# A grant that reaches a lost liquid must not count in a published plan.
version: 1
strategy: refined
steps: 60
seed: 96242
supervision: {strategy: none}
faults:
  - {kind: crash, fraction: 0.5, at: settled}
  - {kind: capacity, period: 3, scale: 0.7, at: settled}
problem:
  version: 1
  capacity: [0.91, 0.7, 10.1, 7.6]
  items:
    - {name: item-1, demand: [1, 1, 0, 1]}
    - {name: item-2, demand: [0, 0, 0, 0]}
    - {name: item-3, setup_time: 2.5, initial_stock: 15, demand: [9, 1, 2, 8]}
    - {name: item-4, initial_stock: -4, demand: [0, 0, 0, 1]}

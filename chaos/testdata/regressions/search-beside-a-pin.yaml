# The search's plan must be one that the liquids can book beside a pinned lot.
version: 1
strategy: refined
steps: 20
seed: 29780
faults:
  - {kind: pin, item: item-4, period: 2, quantity: 11}
problem:
  version: 1
  capacity: [34.9, 17.6]
  items:
    - {name: item-1, usage: 2, setup_time: 6, demand: [12, 0]}
    - {name: item-4, usage: 0.7, demand: [11, 0]}

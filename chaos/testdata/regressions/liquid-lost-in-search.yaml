# A liquid lost during the search must not raise the cost of the revision before the loss.
version: 1
strategy: refined
steps: 8
seed: 1617
faults:
  - {kind: loss, target: liquid, count: 1, at_round: 3}
problem:
  version: 1
  capacity: [55.4, 59.1]
  items:
    - {name: item-1, setup_cost: [15.6, 26.8], demand: [0, 1]}

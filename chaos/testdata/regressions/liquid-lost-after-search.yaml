# A liquid lost after a buffer must not raise the cost within one revision.
version: 1
strategy: refined
steps: 8
seed: 3890
faults:
  - {kind: add_item, item: {name: added-6, owner: acme, usage: 1, unit_cost: 4, setup_cost: 13, holding_cost: 1, backorder_cost: [5, 0], lost_sale_cost: 50, surplus_cost: 2, demand: [2, 0]}}
  - {kind: loss, target: buffer, count: 1}
  - {kind: loss, target: liquid, count: 1, at: settled}
problem:
  version: 1
  capacity: [11.6, 2.31]
  items:
    - {name: item-2, lost_sale_cost: 12.5, demand: [1, 1]}

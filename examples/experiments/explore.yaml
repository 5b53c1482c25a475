# A plant small enough for "chaos explore". Both items want period 2, and the
# replan takes room away there.
version: 1
strategy: standing
problem:
  capacity: [5, 6, 7]
  items:
    - {name: bolt, demand: [2, 4, 2], holding_cost: 1, backorder_cost: 4, lost_sale_cost: 50}
    - {name: nut, demand: [1, 4, 3], holding_cost: 2, backorder_cost: 3, lost_sale_cost: 40}
faults:
  - {kind: capacity, period: 2, set: 3, at: settled}

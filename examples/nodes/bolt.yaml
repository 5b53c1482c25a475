# This file stays with bolt. Of the capacity only the length counts.
version: 1
periods: [W1, W2, W3, W4, W5, W6]
capacity: [0, 0, 0, 0, 0, 0]
items:
  - {name: axle, demand: [20, 30, 25, 45, 30, 20], usage: 2, setup_time: 10,
     unit_cost: 14, setup_cost: 200, holding_cost: 1.5, backorder_cost: 8, lost_sale_cost: 150}
  - {name: flange, demand: [35, 0, 40, 30, 0, 55], usage: 1, setup_time: 5,
     unit_cost: 6, setup_cost: 90, holding_cost: 0.5, backorder_cost: 4, lost_sale_cost: 70}

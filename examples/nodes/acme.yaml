# This file stays with acme. Of the capacity only the length counts.
version: 1
periods: [W1, W2, W3, W4, W5, W6]
capacity: [0, 0, 0, 0, 0, 0]
items:
  - {name: bracket, demand: [60, 40, 90, 80, 30, 70], usage: 0.5, setup_time: 4,
     unit_cost: 3, setup_cost: 80, holding_cost: 0.4, backorder_cost: 2, lost_sale_cost: 40}
  - {name: hinge, demand: [0, 50, 20, 60, 40, 50], usage: 1, setup_time: 6,
     unit_cost: 5, setup_cost: 120, holding_cost: 0.6, backorder_cost: 3, lost_sale_cost: 60}

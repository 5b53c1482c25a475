# This file stays with cog. Of the capacity only the length counts.
version: 1
periods: [W1, W2, W3, W4, W5, W6]
capacity: [0, 0, 0, 0, 0, 0]
items:
  - {name: pinion, demand: [30, 30, 40, 50, 40, 30], usage: 1.5, setup_time: 8,
     unit_cost: 11, setup_cost: 150, holding_cost: 1, backorder_cost: 6, lost_sale_cost: 120}

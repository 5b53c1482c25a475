# Departures from one runway. Capacity is its seconds in each quarter of an hour, less those kept for landings.
# A flight is one unit, cannot leave before it is ready, and pays for each period of delay.
version: 2
periods: ["07:00", "07:15", "07:30", "07:45", "08:00", "08:15"]
capacity: [360, 360, 300, 360, 360, 360]
items:
  - {name: GL101, owner: Gull, demand: [1, 0, 0, 0, 0, 0], usage: 90, backorder_cost: 400, lost_sale_cost: 20000}
  - {name: GL205, owner: Gull, demand: [0, 1, 0, 0, 0, 0], first_period: 2, usage: 90, backorder_cost: 350, lost_sale_cost: 18000}
  - {name: GL317, owner: Gull, demand: [0, 0, 1, 0, 0, 0], first_period: 3, usage: 90, backorder_cost: 500, lost_sale_cost: 22000}
  - {name: GL440, owner: Gull, demand: [0, 0, 0, 1, 0, 0], first_period: 4, usage: 90, backorder_cost: 300, lost_sale_cost: 15000}
  # Heavy aircraft need a longer gap behind them. This one's crew runs out of hours after 07:30.
  - {name: TN8, owner: Tern, demand: [0, 1, 0, 0, 0, 0], first_period: 2, last_period: 3, usage: 150, backorder_cost: 1200, lost_sale_cost: 90000}
  - {name: TN22, owner: Tern, demand: [0, 0, 1, 0, 0, 0], first_period: 3, usage: 150, backorder_cost: 1500, lost_sale_cost: 110000}
  - {name: TN36, owner: Tern, demand: [0, 0, 0, 1, 0, 0], first_period: 4, usage: 150, backorder_cost: 900, lost_sale_cost: 70000}
  - {name: WR51, owner: Wren, demand: [1, 0, 0, 0, 0, 0], usage: 60, backorder_cost: 120, lost_sale_cost: 5000}
  - {name: WR53, owner: Wren, demand: [0, 1, 0, 0, 0, 0], first_period: 2, usage: 60, backorder_cost: 100, lost_sale_cost: 5000}
  - {name: WR57, owner: Wren, demand: [0, 0, 1, 0, 0, 0], first_period: 3, usage: 60, backorder_cost: 150, lost_sale_cost: 6000}

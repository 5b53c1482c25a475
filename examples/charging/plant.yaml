# Cars charging overnight. A unit is a kWh, capacity is the site's limit in each hour, and unit_cost is the tariff.
# A car charges while it is plugged in, at most at its charger's power, and its demand falls due when it leaves.
version: 2
periods: ["22:00", "23:00", "00:00", "01:00", "02:00", "03:00", "04:00", "05:00"]
capacity: [30, 30, 40, 40, 40, 40, 40, 30]
items:
  - {name: van-1, owner: Parcels, demand: [0, 0, 0, 0, 0, 0, 60, 0], last_period: 7, max_lot: 22,
     unit_cost: &tariff [0.31, 0.26, 0.18, 0.14, 0.12, 0.13, 0.17, 0.25], backorder_cost: 0, lost_sale_cost: 5}
  - {name: van-2, owner: Parcels, demand: [0, 0, 0, 0, 0, 0, 50, 0], first_period: 3, last_period: 7, max_lot: 22,
     unit_cost: *tariff, backorder_cost: 0, lost_sale_cost: 5}
  - {name: taxi, owner: Cabs, demand: [0, 0, 0, 0, 0, 40, 0, 0], first_period: 3, last_period: 6, max_lot: 11,
     unit_cost: *tariff, backorder_cost: 0, lost_sale_cost: 3}
  - {name: hatchback, owner: Residents, demand: [0, 0, 0, 0, 0, 0, 0, 30], max_lot: 7,
     unit_cost: *tariff, backorder_cost: 0, lost_sale_cost: 0.8}
  - {name: estate, owner: Residents, demand: [0, 0, 0, 0, 0, 0, 0, 35], first_period: 2, max_lot: 11,
     unit_cost: *tariff, backorder_cost: 0, lost_sale_cost: 1}

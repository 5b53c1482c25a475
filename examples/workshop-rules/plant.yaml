# A woodworking shop with the rules that a real one has. Capacity is in machine hours.
version: 2
periods: [W1, W2, W3, W4, W5, W6, W7, W8]
capacity: [60, 60, 48, 60, 60, 60, 40, 60]
overtime: 8
overtime_cost: 45
items:
  # Chairs are stacked in twelves, and the shop keeps a stack for walk-in customers.
  - {name: Dining chair, owner: Joinery, demand: [24, 36, 18, 40, 32, 44, 30, 24], initial_stock: 30, usage: 0.5, setup_time: 2,
     lot_multiple: 12, safety_stock: 12, shortfall_cost: 3,
     unit_cost: 38, setup_cost: 140, holding_cost: 0.6, backorder_cost: 6, lost_sale_cost: 120}
  # Tables are bulky, and the press takes ten tops a week.
  - {name: Dining table, owner: Joinery, demand: [4, 6, 3, 8, 5, 9, 6, 4], initial_stock: 5, usage: 1.75, setup_time: 3,
     max_lot: 10, max_stock: 6,
     unit_cost: 210, setup_cost: 220, holding_cost: 3.5, backorder_cost: 25, lost_sale_cost: 640}
  # Benches spend two weeks away being pressure-treated. One batch is there now.
  - {name: Garden bench, owner: Garden, demand: [0, 8, 6, 10, 16, 20, 22, 14], usage: 0.9, setup_time: 2,
     lead_time: 2, receipts: [0, 14, 0, 0, 0, 0, 0, 0], min_lot: 15,
     unit_cost: 72, setup_cost: 150, holding_cost: 1.1, backorder_cost: 12, lost_sale_cost: 230}
  # The larch for planters comes in week 3.
  - {name: Planter box, owner: Garden, demand: [0, 0, 20, 35, 50, 60, 45, 30], usage: 0.2, setup_time: 1,
     first_period: 3, min_lot: 40,
     unit_cost: 11, setup_cost: 60, holding_cost: 0.25, backorder_cost: 2.5, lost_sale_cost: 36}
  # Boards come in boxes of 24.
  - {name: Cutting board, owner: Gifts, demand: [30, 0, 60, 0, 110, 0, 90, 0], usage: 0.05, setup_time: 0.5,
     lot_multiple: 24,
     unit_cost: 5, setup_cost: 20, holding_cost: 0.3, backorder_cost: 0.8, lost_sale_cost: 18}

version: 2
periods: [W1, W2, W3]
resources:
  - {name: saw, capacity: [40, 40, 0]}
  - {name: lathe, capacity: [50, 50.5, 50]}
  - {name: crew, capacity: [10, 10, 10], overtime: [4, 4, 0], overtime_cost: 30}
items:
  - name: hinge
    demand: [10, 20, 30]
    setup_cost: 15
    holding_cost: 1
    backorder_cost: 6
    min_lot: 10
    lot_multiple: 12
    lead_time: 1
    receipts: [5, 0, 0]
    safety_stock: [0, 4, 4]
    shortfall_cost: 2
    max_stock: 60
    pins: [{period: 1, quantity: 12, route: slow}]
    routes:
      - {name: fast, unit_cost: [3, 3, 4], uses: [{resource: saw, usage: 0.5, setup_time: 4}, {resource: crew, usage: 0.5}]}
      - {name: slow, setup_cost: 9, uses: [{resource: lathe, usage: 2}]}
  - name: latch
    demand: [0, 5, 20]
    max_lot: 20
    first_period: 2
    last_period: 2
    routes:
      - {name: only, uses: [{resource: lathe}]}

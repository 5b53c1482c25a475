# A cell of four robots, and a crew that loads them or welds at a bench. Capacity is in hours a day.
version: 2
periods: [Mon, Tue, Wed, Thu, Fri]
resources:
  - {name: robot-1, capacity: [16, 16, 16, 16, 16]}
  - {name: robot-2, capacity: [16, 16, 16, 16, 16]}
  - {name: robot-3, capacity: [16, 16, 16, 16, 16]}
  - {name: robot-4, capacity: [16, 16, 16, 16, 8]}
  - {name: crew, capacity: [14, 14, 14, 14, 14], overtime: 4, overtime_cost: 55}
items:
  - name: frame
    demand: [24, 28, 28, 30, 26]
    unit_cost: 40
    setup_cost: 30
    setup_time: 0.5
    holding_cost: 3
    backorder_cost: 25
    lost_sale_cost: 300
    routes:
      - {name: robot-1, uses: [{resource: robot-1, usage: 0.5}, {resource: crew, usage: 0.1}]}
      - {name: robot-2, unit_cost: 43, uses: [{resource: robot-2, usage: 0.6}, {resource: crew, usage: 0.1}]}
  - name: axle
    demand: [40, 44, 48, 48, 40]
    unit_cost: 22
    setup_cost: 30
    setup_time: 0.5
    holding_cost: 2
    backorder_cost: 20
    lost_sale_cost: 160
    routes:
      - {name: robot-2, uses: [{resource: robot-2, usage: 0.3}, {resource: crew, usage: 0.05}]}
      - {name: robot-3, unit_cost: 24, uses: [{resource: robot-3, usage: 0.35}, {resource: crew, usage: 0.05}]}
  - name: bracket
    demand: [60, 50, 70, 60, 60]
    unit_cost: 6
    setup_cost: 20
    setup_time: 0.5
    holding_cost: 0.5
    backorder_cost: 6
    lost_sale_cost: 45
    routes:
      - {name: robot-3, uses: [{resource: robot-3, usage: 0.2}, {resource: crew, usage: 0.02}]}
      - {name: robot-4, unit_cost: 6.5, uses: [{resource: robot-4, usage: 0.25}, {resource: crew, usage: 0.02}]}
  - name: guard
    demand: [20, 24, 24, 20, 16]
    unit_cost: 15
    setup_cost: 20
    setup_time: 0.5
    holding_cost: 1.5
    backorder_cost: 18
    lost_sale_cost: 110
    routes:
      - {name: robot-4, uses: [{resource: robot-4, usage: 0.5}, {resource: crew, usage: 0.05}]}
      - {name: bench, unit_cost: 18, uses: [{resource: crew, usage: 0.3, setup_time: 0}]}

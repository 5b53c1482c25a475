# A plant with routes, small enough for "chaos explore". Both items need the
# crew beside a machine, and the replan takes most of the lathe away.
version: 2
strategy: standing
steps: 3
problem:
  resources:
    - {name: lathe, capacity: [5, 6]}
    - {name: mill, capacity: [3, 3]}
    - {name: crew, capacity: [7, 6]}
  items:
    - name: bolt
      demand: [2, 4]
      holding_cost: 1
      backorder_cost: 4
      lost_sale_cost: 50
      routes:
        - {name: turned, uses: [{resource: lathe}, {resource: crew}]}
        - {name: milled, unit_cost: 2, uses: [{resource: mill}, {resource: crew}]}
    - name: nut
      demand: [1, 4]
      receipts: [1, 0]
      holding_cost: 2
      backorder_cost: 3
      lost_sale_cost: 40
      routes:
        - {name: turned, uses: [{resource: lathe}, {resource: crew}]}
faults:
  - {kind: capacity, resource: lathe, period: 1, through: 2, scale: 0.3, at: settled}

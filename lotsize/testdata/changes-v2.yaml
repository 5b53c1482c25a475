version: 2
changes:
  - {kind: capacity, resource: mill, period: W2, through: W3, scale: 0.5}
  - {kind: overtime, resource: crew, period: 4, set: 1.5}
  - {kind: cost, cost: overtime_cost, resource: crew, add: 2}
  - {kind: rule, item: gear, rule: min_lot, set: 15}
  - {kind: rule, item: gear, rule: max_lot, clear: true}
  - {kind: rule, item: shaft, rule: last_period, period: W4}
  - {kind: rule, item: shaft, rule: safety_stock, period: 3, add: 1}
  - {kind: receipt, item: gear, period: W3, add: 9}
  - {kind: cost, item: shaft, cost: shortfall_cost, scale: 0.5}
  - {kind: cost, item: gear, route: milled, cost: unit_cost, scale: 2}
  - {kind: add_resource, resource: {name: press, capacity: [0, 9, 9, 9], overtime: 1, overtime_cost: 7}}
  - {kind: add_route, item: shaft, route: {name: pressed, unit_cost: 5, uses: [{resource: press, usage: 2, setup_time: 1}]}}
  - {kind: remove_route, item: shaft, route: turned}
  - {kind: unpin, item: gear, route: turned, period: 4}
  - {kind: remove_resource, resource: lathe}
  - {kind: pin, item: shaft, route: pressed, period: 2, quantity: 4}
  - kind: advance
    append:
      - {label: W5, capacity: {press: 3}, overtime: 0, overtime_cost: {crew: 15}, receipts: {gear: 2}, safety_stock: {shaft: 1}, max_stock: {shaft: 8}}

version: 2
name: every field of version 2
problem: cell.json
strategy: refined
steps: 10
faults:
  - {kind: crash, resource: crew, at_round: 1}
  - {kind: crash, target: buffer, resource: mill, period: W2, point: after_state}
  - {kind: drop, item: valve, route: turned, rate: 0.2}
  - {kind: capacity, resource: lathe, period: W2, through: W3, scale: 0.5, at_round: 2}
  - {kind: rule, item: gear, rule: lot_multiple, set: 4, at: settled}
  - {kind: rule, item: valve, rule: safety_stock, set: 3, at: settled}
  - {kind: cost, item: valve, cost: shortfall_cost, set: 2, at: settled}
  - {kind: receipt, item: hinge, period: W4, set: 5, at: settled}
  - {kind: overtime, resource: crew, set: 4, at: settled}
  - {kind: cost, resource: crew, cost: overtime_cost, set: 3, at: settled}
  - {kind: add_resource, resource: {name: press, capacity: [9, 9, 9, 9]}, at: settled}
  - {kind: add_route, item: hinge, route: {name: pressed, uses: [{resource: press}]}, at: settled}
  - {kind: crash, route: pressed, at: settled}
  - {kind: pin, item: valve, route: milled, period: W1, quantity: 2, at: settled}
  - {kind: remove_route, item: hinge, route: turned, at: settled}
  - {kind: remove_resource, resource: lathe, at: settled}
  - {kind: advance, through: W1, append: [{label: W5, capacity: {press: 4}, receipts: {gear: 6}}], at: settled}
expect: {same_plan: true, all_fired: true, outcome: converged}

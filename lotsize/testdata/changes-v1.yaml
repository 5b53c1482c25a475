version: 1
changes:
  - {kind: capacity, period: W2, through: W3, scale: 1.1}
  - {kind: demand, item: hinge, period: 2, add: 7}
  - {kind: cost, item: hinge, cost: holding_cost, set: 2}
  - {kind: unpin, item: latch, period: 3}
  - {kind: remove_item, item: latch}
  - {kind: add_item, item: {name: knob, demand: [0, 0, 5]}}
  - {kind: pin, item: knob, period: 2, quantity: 5}
  - {kind: pin, item: hinge, period: 3}
  - {kind: freeze, through: W2}

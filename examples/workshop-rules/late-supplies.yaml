# The treated benches come back two weeks late, and the larch one.
changes:
  - {kind: receipt, item: Garden bench, period: W2, set: 0}
  - {kind: receipt, item: Garden bench, period: W4, set: 14}
  - {kind: rule, item: Planter box, rule: first_period, period: W4}

# Two weeks have run, and a machine will be down for half of week 4.
changes:
  - {kind: freeze, through: 2}
  - {kind: capacity, period: 4, scale: 0.5}

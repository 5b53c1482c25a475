# Refused once week 2 is frozen, and so is the first change with it.
changes:
  - {kind: capacity, period: 6, add: 40}
  - {kind: demand, item: gear, period: 2, set: 10}

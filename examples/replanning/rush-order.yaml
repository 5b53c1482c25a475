# A customer wants more valves, and the steel for week 5's brackets is cut.
changes:
  - {kind: pin, item: bracket, period: 5}
  - {kind: demand, item: valve, period: 5, add: 15}

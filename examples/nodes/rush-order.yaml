# For acme's node.
version: 1
changes:
  - {kind: demand, item: hinge, period: 4, add: 40}

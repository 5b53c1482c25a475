# A shop wants 40 more cutting boards.
changes:
  - {kind: demand, item: Cutting board, period: 2027-W16, add: 40}

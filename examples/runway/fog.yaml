# The first quarter has run. Fog then halves the runway's rate for 45 minutes.
changes:
  - {kind: freeze, through: 1}
  - {kind: capacity, period: "07:15", through: "07:45", scale: 0.5}

# At midnight one of the two feeders trips, and takes three hours to restore.
changes:
  - {kind: freeze, through: "23:00"}
  - {kind: capacity, period: "00:00", through: "02:00", scale: 0.5}

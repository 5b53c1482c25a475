# Monday has run. Robot 2 then fails, and is down for three days.
changes:
  - {kind: freeze, through: Mon}
  - {kind: capacity, resource: robot-2, period: Tue, through: Thu, set: 0}

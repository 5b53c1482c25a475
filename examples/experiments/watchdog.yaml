# One firm is cut off for a while, and a buffer hangs until the watchdog notices.
version: 1
problem: ../replanning/plant.json
strategy: standing
supervision: {watchdog: 200ms}
faults:
  - {kind: partition, owner: fittings, at_round: 1, for: 100ms}
  - {kind: hang, target: buffer, period: W3, at: 50ms}
expect: {same_plan: true, all_fired: true, max_recovery: 500ms}

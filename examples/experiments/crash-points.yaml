# Every role crashes at random points of its work, and the refined strategy's
# search is hit on purpose: its coordinator dies with the state changed and unsaved.
version: 1
problem: ../replanning/plant.json
strategy: refined
steps: 40
seed: 2
faults:
  - {kind: crash, rate: 0.01}
  - {kind: crash, target: coordinator, point: after_state, phase: search, at_round: 3}
  - {kind: crash, target: owner, item: gear, point: after_send, phase: search, at_round: 5}
  - {kind: reorder, rate: 0.1, max: 2ms}
  - {kind: delay, rate: 0.1, max: 5ms, phase: search}
expect: {same_plan: true, all_fired: true}

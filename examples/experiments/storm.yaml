# A fifth of the agents crash and the network is bad. The plan must not change.
version: 1
generate: {items: 100, periods: 100, seed: 1}
strategy: standing
seed: 7
faults:
  - {kind: crash, fraction: 0.2, at_round: 2}
  - {kind: drop, rate: 0.05}
  - {kind: duplicate, rate: 0.05}
expect: {same_plan: true, all_fired: true}

# A liquid that hangs before its first message must be noticed by the watchdog.
version: 1
strategy: standing
seed: 407
faults:
  - {kind: hang, target: liquid, count: 1}
problem:
  version: 1
  capacity: [4.9]
  items:
    - {name: item-4, demand: [1]}

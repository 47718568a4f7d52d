slots: 1500
replications: 3
seed: 7
warm_up: 5
source: {levels: 3, transitions: {walk: 0.2}, readings: [0, 2, 5]}
goe: {max_age: 16}
budget: {query_cost: 1, per_slot: 0.6}
policy: {kind: push, minimize: error}
sensors:
  - {name: boiler, weight: 3, source: {transitions: {sticky: 0.6}}}
  - {name: room, count: 2, channel: {loss: 0.1}}

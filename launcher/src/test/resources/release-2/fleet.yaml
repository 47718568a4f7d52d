slots: 40
replications: 2
seed: 5
warm_up: 5
source: {levels: 3, transitions: {walk: 0.2}}
goe: {max_age: 12}
truth: {alarm: {above: 0.7}}
budget: {query_cost: 1, per_slot: 0.9}
policy: {minimize: error}
sensors:
  - {name: boiler, weight: 3, source: {transitions: {sticky: 0.6}}}
  - {name: room, count: 2, channel: {loss: 0.1}}

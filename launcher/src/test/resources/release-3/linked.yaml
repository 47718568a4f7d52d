slots: 1500
replications: 3
seed: 7
warm_up: 5
source: {levels: 3, transitions: {walk: 0.2}, readings: [0, 2, 5]}
goe: {max_age: 16}
budget: {query_cost: 1, per_slot: 0.5}
policy: {minimize: error}
sensors:
  - {name: flow, link: boiler, weight: 2}
  - {name: return, link: boiler, source: {transitions: {sticky: 0.6}}}
  - {name: outdoors}

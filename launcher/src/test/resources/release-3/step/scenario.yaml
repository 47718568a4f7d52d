slots: 6
replications: 2
seed: 7
source: {levels: 3, transitions: {walk: 0.3}, readings: [0, 2, 5]}
channel: {loss: 0.3, delay_slots: {min: 0, max: 1}}
goe: {max_age: 16}
budget: {query_cost: 1, per_slot: 0.7, window: 3, queries_per_slot: 1}
policy: {minimize: error}
sensors:
  - {name: flow, link: boiler, weight: 2}
  - {name: return, link: boiler}
  - {name: outdoors}

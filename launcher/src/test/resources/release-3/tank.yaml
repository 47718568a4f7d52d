slots: 1500
replications: 3
seed: 7
warm_up: 5
source: {levels: 4, transitions: {walk: 0.2}, readings: [0, 2, 5, 9]}
channel: {loss: 0.2}
goe: {max_age: 16}
budget: {query_cost: 1, per_slot: 0.2}
policy: {kind: push, minimize: error}

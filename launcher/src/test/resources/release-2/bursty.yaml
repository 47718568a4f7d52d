slots: 60
replications: 2
seed: 5
source: {levels: 3, transitions: {sticky: 0.8}, edges: [10, 20]}
channel: {loss: {good_to_bad: 0.05, bad_to_good: 0.15}}
goe: {max_age: 12}
budget: {query_cost: 1, per_slot: 0.25}

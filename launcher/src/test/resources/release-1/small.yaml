slots: 40
replications: 3
seed: 7
source: {levels: 4, transitions: {sticky: 0.7}, edges: [-1.5, 0, 2]}
goe: {max_age: 8}
budget: {per_slot: 0.2}
policy: {pull_from_age: [5, 3, 2, 1]}

# The least mean age on a link that loses half of its updates. The optimum waits, and then tries until an update comes.
source: {values: [0, 1]}
channel: {loss: 0.5}
goe: {max_age: 60}
budget: {query_cost: 1, per_slot: 0.4}
policy: {minimize: age}

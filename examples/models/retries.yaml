# Each retry in a row halves the loss, as when a receiver combines the failed tries.
# The setting follows Ceran, Gündüz and György as we recall it. The figures are Pullwise's own.
source: {values: [0, 1]}
variables:
  tries: {next: "if(pulled > delivered, min(tries + 1, 3), 0)"}
channel:
  loss: 0.5 * 0.5 ^ tries
goe: {max_age: 60}
budget: {query_cost: 1, per_slot: 0.4}
policy: {minimize: age}

# Three variables and the truth: the error at a request, on a battery that charges only in the sun.
source: {levels: 5, transitions: {sticky: 0.7}, readings: [0, 1, 3, 7, 15]}
channel: {loss: 0.2}
goe: {max_age: 100}
variables:
  battery: {start: 3, next: "min(3, battery - pulled + sun * chance(0.5))"}
  sun: {next: "chance(if(sun, 0.8, 0.2))"}
  request: {next: "chance(0.4)"}
measures:
  miss: request * abs(truth - held)
budget: {query_cost: 1, per_slot: 0.15, only_if: battery >= 1}
policy: {minimize: miss}

# A source with memory, and a query in one slot of five.
# pullwise compare shows effect-aware keeping this budget and algorithm-1 overspending it.
slots: 5000
source:
  transitions: {sticky: 0.9}
goe:
  max_age: 60
budget:
  per_slot: 0.1

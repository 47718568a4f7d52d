# 26 sensors behind one radio, which carries two queries in a slot. Who should get them?
slots: 5000
replications: 10
warm_up: 100
goe:
  max_age: 100
budget:
  query_cost: 1
  per_slot: 2
  queries_per_slot: 2
policy:
  minimize: error
sensors:
  - name: boiler
    weight: 5
    source: {transitions: {walk: 0.2}}
  - name: door
    count: 5
    source: {levels: 2, transitions: {sticky: 0.97}}
  - name: room
    count: 16
    source: {transitions: {walk: 0.01}}
  - name: far-field
    count: 4
    source: {transitions: {walk: 0.05}}
    channel: {loss: {good_to_bad: 0.02, bad_to_good: 0.1}}

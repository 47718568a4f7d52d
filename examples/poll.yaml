# Two made-up sensors that share 120 queries a minute. It needs no network:
#   pullwise poll examples/poll.yaml --out runs/tank
slot_duration: 100ms
sensors:
  - name: tank
    source: {unit: "%"}
    device: {command: [./read-sensor, tank]}
  - name: cellar
    source: {unit: °C}
    device: {command: [./read-sensor, cellar]}
budget:
  quota:
    - {queries: 120, per: 1m}

sensors:
  - {name: tank, device: {command: [echo, "21.5"]}}
  - {name: dead, device: {command: ["false"]}}
budget:
  quota:
    - {queries: 30, per: 2s}
    - {queries: 10, per: 2s, sensors: [tank]}

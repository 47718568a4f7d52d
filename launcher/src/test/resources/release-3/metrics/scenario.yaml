slots: 50
replications: 2
truth: {estimate: true, alarm: {above: 0.5}}
policy: {kind: on-change, minimize: error}
sensors: [{name: a}, {name: b}]

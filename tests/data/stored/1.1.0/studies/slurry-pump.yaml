format: wearwise-study/1
name: Slurry pump impeller (invented example)
description: Solids and heat wear an impeller that runs round the clock, and a repair can make it worse. Every figure is invented.
clock: {kind: time, hours_per_day: 24, days_per_month: 30, months_per_year: 12}
mission: 86400
currency: USD
states:
- {name: Smooth, failure_rate: 2e-06, action: none, symptoms: The vanes still have their cast finish}
- {name: Scored, failure_rate: 1e-05, action: none, symptoms: Fine grooves run along the vanes}
- {name: Pitted, failure_rate: 8e-05, action: repair, symptoms: Pits deep enough to catch a fingernail}
- {name: Thinned, failure_rate: 0.0015, action: replace, symptoms: The vanes’ edges are sharp or holed}
factors:
- name: Solids
  unit: '%'
  range: [5, 45]
  sets:
    Light: [5, 5, 12, 28]
    Dense: [12, 28, 45, 45]
  nominal: 5
  process:
    kind: random
    mean_time_between_changes: 400
    distribution: {kind: uniform, low: 5, high: 45}
- name: Temperature
  unit: °C
  range: [-5, 40]
  sets:
    Cool: [-5, -5, 10, 30]
    Warm: [10, 30, 40, 40]
  nominal: -5
  process:
    kind: cycle
    steps:
    - {duration: 2160, value: 2}
    - {duration: 2160, value: 16}
    - {duration: 2160, value: 33}
    - {duration: 2160, value: 21}
ageing:
  range: [0, 9000]
  sets:
    Short: [500, 1200, 2400]
    Medium: [1500, 2800, 3600, 5200]
    Long: [4000, 6500, 9000]
  rules:
  - state: Smooth
    if: {Solids: Light}
    then: Medium
  - state: Smooth
    if: {Solids: Dense}
    then: Short
  - state: Scored
    if: {Solids: Light, Temperature: Cool}
    then: Long
  - state: Scored
    if: {Solids: Light, Temperature: Warm}
    then: Long
  - state: Scored
    if: {Solids: Dense, Temperature: Cool}
    then: Medium
  - state: Scored
    if: {Solids: Dense, Temperature: Warm}
    then: Short
  - state: Pitted
    if: {Solids: Light, Temperature: Cool}
    then: Long
  - state: Pitted
    if: {Solids: Light, Temperature: Warm}
    then: Medium
  - state: Pitted
    if: {Solids: Dense, Temperature: Cool}
    then: Medium
  - state: Pitted
    if: {Solids: Dense, Temperature: Warm}
    then: Short
repair:
  factors:
  - name: Repairs done
    range: [0, 4]
    sets:
      Few: [0, 0, 4]
      Many: [0, 4, 4]
    source: {kind: repair_count}
  - name: Crew experience
    unit: years
    range: [0, 20]
    sets:
      Green: [0, 0, 2, 10]
      Seasoned: [2, 10, 20, 20]
    source:
      kind: drawn
      distribution:
        kind: discrete
        values: [1, 6, 15]
        weights: [2, 5, 3]
  rules:
  - state: Pitted
    if: {Repairs done: Few}
    then: Very high
    outcome: Scored
  - state: Pitted
    if: {Repairs done: Many}
    then: Low
    outcome: Scored
  - state: Pitted
    if: {Repairs done: Few}
    then: Very low
    outcome: null
  - state: Pitted
    if: {Repairs done: Many}
    then: High
    outcome: null
  - state: Pitted
    if: {Crew experience: Green}
    then: Very low
    outcome: Thinned
actions:
  inspection: {duration: 4, cost: 600}
  repair: {duration: 20, cost: 3500}
  preventive_replacement: {duration: 30, cost: 14000}
  corrective_replacement: {duration: 160, cost: 52000}
schedule: calendar

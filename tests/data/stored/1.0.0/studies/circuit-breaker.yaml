format: wearwise-study/1
name: Medium-voltage circuit breaker
clock: {kind: time, hours_per_day: 8, days_per_month: 20, months_per_year: 10}
mission: 24000
currency: EUR
states:
- {name: As new, failure_rate: 1e-06, action: none}
- {name: Worn, failure_rate: 2.1e-05, action: repair}
- {name: Heavily worn, failure_rate: 0.025, action: replace}
factors:
- name: Interrupted current
  unit: kA
  range: [10, 50]
  sets:
    Good: [10, 10, 30]
    Medium: [10, 30, 50]
    Heavy: [30, 50, 50]
  nominal: 10
  process:
    kind: random
    mean_time_between_changes: 80
    distribution: {kind: triangular, low: 10, mode: 10, high: 50}
ageing:
  range: [0, 6400]
  sets:
    Very small: [0, 320, 480, 800]
    Small: [0, 800, 1600, 2400]
    Medium: [800, 1600, 3200, 4800]
    High: [3200, 4800, 6400, 6400]
  rules:
  - state: As new
    if: {}
    then: Very small
  - state: Worn
    if: {Interrupted current: Good}
    then: High
  - state: Worn
    if: {Interrupted current: Medium}
    then: Medium
  - state: Worn
    if: {Interrupted current: Heavy}
    then: Small
repair:
  factors:
  - name: Repairs done
    range: [0, 6]
    sets:
      Low: [0, 0, 6]
      High: [0, 6, 6]
    source: {kind: repair_count}
  rules:
  - state: Worn
    if: {Repairs done: Low}
    then: High
    outcome: Worn
  - state: Worn
    if: {Repairs done: Low}
    then: Low
    outcome: null
  - state: Worn
    if: {Repairs done: High}
    then: Low
    outcome: Worn
  - state: Worn
    if: {Repairs done: High}
    then: High
    outcome: null
actions:
  inspection: {duration: 8, cost: 200}
  repair: {duration: 8, cost: 200}
  preventive_replacement: {duration: 16, cost: 1000}
  corrective_replacement: {duration: 40, cost: 5000}
schedule: restart

format: wearwise-study/1
name: Medium-voltage circuit breaker
component: The contacts of a test network’s circuit breaker
description: Each interruption draws an arc that wears the contacts. This is the case study of Balestrero’s thesis, with the sets reconstructed from its text.
clock: {kind: time, hours_per_day: 8, days_per_month: 20, months_per_year: 10}
mission: 24000
currency: EUR
indicators:
- {name: Contact resistance, method: To be measured at each inspection}
states:
- {name: As new, failure_rate: 1e-06, action: none, failure_words: nearly impossible}
- {name: Worn, failure_rate: 2.1e-05, action: repair, symptoms: 'A raised resistance, which polishing brings down', failure_words: 'possible, but not seen in 30 years'}
- {name: Heavily worn, failure_rate: 0.025, action: replace, symptoms: Too worn to interrupt the current safely, failure_words: likely within a week}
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
    words: two or three months
  - state: Worn
    if: {Interrupted current: Good}
    then: High
    words: three to four years
  - state: Worn
    if: {Interrupted current: Medium}
    then: Medium
    words: one to two years
  - state: Worn
    if: {Interrupted current: Heavy}
    then: Small
    words: less than a year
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

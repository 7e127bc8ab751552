format: wearwise-study/1
name: Hoist contactor (invented example)
component: The main contacts of a hoist’s motor contactor
description: It switches a crane’s hoist motor until its contacts burn or weld. Wear is counted in operations. Every figure and quotation is invented.
clock: {kind: operations, hours_per_day: 16, days_per_month: 20, months_per_year: 12, operations_per_hour: 25}
mission: 960000
currency: EUR
indicators:
- {name: Over-travel, unit: mm, method: 'With a feeler gauge, the contactor closed by hand'}
states:
- name: New
  failure_rate: 5.20833333333e-08
  action: none
  symptoms: Bright, even tips; over-travel above 2.5 mm
  failure_words: about once in 200 years
  limits:
    Over-travel: {low: 2.5}
- name: Pitted
  failure_rate: 1.4880952381e-07
  action: none
  symptoms: Dull, with small craters; over-travel 1.8 to 2.5 mm
  failure_rate_low: 1.04166666667e-07
  failure_rate_high: 2.60416666667e-07
  failure_words: once in 40 to 100 years
  limits:
    Over-travel: {low: 1.8, high: 2.5}
- name: Eroded
  failure_rate: 1.22549019608e-06
  action: repair
  symptoms: Deep craters and beads; over-travel 1 to 1.8 mm
  failure_rate_low: 8.68055555554e-07
  failure_rate_high: 2.08333333333e-06
  failure_words: once in 5 to 12 years
  limits:
    Over-travel: {low: 1, high: 1.8}
- name: Burnt
  failure_rate: 0.000125
  action: replace
  symptoms: Copper shows through; over-travel below 1 mm
  failure_rate_low: 8.33333333332e-05
  failure_rate_high: 0.00025
  failure_words: it will weld within two to six weeks
  limits:
    Over-travel: {high: 1}
factors:
- name: Switched current
  unit: A
  range: [40, 200]
  sets:
    Light: [40, 40, 100]
    Normal: [40, 100, 200]
    Inching: [100, 200, 200]
  words: An empty hook is light. Inching, when the driver taps the button, breaks the starting current.
  nominal: 100
  process:
    kind: random
    mean_time_between_changes: 800
    distribution: {kind: triangular, low: 40, mode: 110, high: 200}
- name: Cabinet temperature
  unit: °C
  range: [15, 55]
  sets:
    Cool: [15, 15, 25, 45]
    Hot: [25, 45, 55, 55]
  words: Up to 25 degrees is cool; from 45 it is hot.
  nominal: 15
  process:
    kind: cycle
    steps:
    - {duration: 64000, value: 25}
    - {duration: 32000, value: 45}
ageing:
  range: [0, 384000]
  sets:
    Very long: [96000, 192000, 288000, 384000]
    Long: [75000, 150000, 200000, 296000]
    Fairly long: [72000, 144000, 216000]
    Medium: [48000, 96000, 144000]
    Fairly short: [24000, 48000, 64000, 96000]
    Short: [16000, 32000, 40000, 60000]
    Very short: [10000, 20000, 30000, 45000]
  rules:
  - state: New
    if: {}
    then: Very short
    words: 20,000 to 30,000 operations
  - state: Pitted
    if: {Switched current: Light, Cabinet temperature: Cool}
    then: Very long
    words: 2-3 years
  - state: Pitted
    if: {Switched current: Light, Cabinet temperature: Hot}
    then: Long
    words: 150 to 200 thousand operations
  - state: Pitted
    if: {Switched current: Normal, Cabinet temperature: Cool}
    then: Fairly long
    words: 1,5 years
  - state: Pitted
    if: {Switched current: Normal, Cabinet temperature: Hot}
    then: Medium
    words: about a year
  - state: Pitted
    if: {Switched current: Inching, Cabinet temperature: Cool}
    then: Fairly short
    words: six to eight months
  - state: Pitted
    if: {Switched current: Inching, Cabinet temperature: Hot}
    then: Short
    words: four or five months
  - state: Eroded
    if: {Switched current: Light}
    then: Medium
    words: about a year
  - state: Eroded
    if: {Switched current: Normal}
    then: Fairly short
    words: six to eight months
  - state: Eroded
    if: {Switched current: Inching}
    then: Very short
    words: 20,000 to 30,000 operations
  scatter: true
repair:
  factors:
  - name: Repairs done
    range: [0, 4]
    sets:
      Few: [0, 0, 4]
      Many: [0, 4, 4]
    source: {kind: repair_count}
  rules:
  - state: Eroded
    if: {Repairs done: Few}
    then: Very high
    outcome: Pitted
  - state: Eroded
    if: {Repairs done: Many}
    then: Low
    outcome: Pitted
  - state: Eroded
    if: {Repairs done: Few}
    then: Very low
    outcome: Burnt
  - state: Eroded
    if: {Repairs done: Many}
    then: High
    outcome: Burnt
actions:
  inspection: {duration: 0.5, cost: 40}
  repair: {duration: 1, cost: 80}
  preventive_replacement: {duration: 2, cost: 650}
  corrective_replacement: {duration: 12, cost: 4500, duration_low: 8, duration_high: 16}
schedule: restart
objective: cost
downtime_cost: 250
current_interval: 96000
words: {primer.experience: 'Twelve years on the cranes, with about forty of these contactors.', states.indicators: 'I lift the arc chute and look at the tips, then measure how much over-travel is left.', states.stages: 'Smooth at first, then pitted. Later the silver is visibly eaten away, and in the end you see copper.', factors.causes: 'The ones on the die-setting crane go first, because the drivers inch the load. A hot cabinet does not help.', factors.levels: 'Forty amps with an empty hook, two hundred when inching. The cabinet is 15 degrees in winter and 55 under the roof in summer.', ageing.times: 'They stay bright for the first twenty or thirty thousand, whatever you do. After that it depends on the load.', ageing.exceptions: The first stage., maintenance.actions: 'Pitted tips I leave alone. Eroded ones we dress with a fine file, and burnt ones get a new contact set.', maintenance.outcomes: 'Usually it is back to pitted. But a heavy hand files through the silver, and then it is as bad as burnt.', maintenance.influences: 'How often they have been dressed before: there is only so much silver.', parameters.conditions: 'The work changes with each job, about every second day. The heat follows the seasons.', parameters.failures: A bright or pitted one hardly ever fails. Eroded ones weld now and then. A burnt one will not see out the month., parameters.outages: 'Half an hour to look, an hour to dress the tips, two for a new set. A welded one stops the crane for a shift and a half.'}

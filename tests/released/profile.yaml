format_version: 1
norm_years: 10000
river_side: left
river_level_m: 8.2
polder_level_m: 3.6
surface: [[0, 4.5], [40, 4.5], [54, 9.2], [60, 9.2], [71, 5.5], [83, 5.2], [87, 4.0], [150, 4.0]]
layers:
  - {soil: dike_clay, pop_kpa: 20}
  - {soil: silty_clay, top_m: 4.0, pop_kpa: 20}
  - {soil: my_peat, top_m: 1.0, pop_kpa: 15}
  - {soil: sand, top_m: -1.5}
soils:
  - name: my_peat
    weight_above_kn_m3: 11
    weight_below_kn_m3: 11
    above: {friction_deg: 28, cohesion_kpa: 1}
    below: {ratio: 0.34, exponent: 0.85}

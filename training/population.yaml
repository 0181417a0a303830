# The dikes and pipes that `dijkfilter dataset --generate` draws. Copy this file and pass it with --population.
# [least, ..., most]: equally many values lie between each number and the next. So of five, the middle three are quartiles.
# {choice: weight}: each choice is drawn in proportion to its weight.
format_version: 1

dikes:
  norm_years: {300: 1, 1000: 1, 3000: 2, 10000: 2, 30000: 3, 100000: 1}
  river_reach: {upper: 1, lower: 1}
  trajectory_length_m: [3000, 20000, 47000]

  dike_height_m: [2.0, 5.5, 8.5]
  crest_width_m: [2.8, 6.0, 16.0]
  inner_slope: [1.6, 3.0, 7.8]
  outer_slope: [1.6, 2.6, 3.0, 4.0, 8.0]
  core: {clay: 4, sand: 1}
  body_soil: {drained_clay: 1, dike_clay: 1}

  has_berm: {true: 2, false: 1}
  berm_width_m: [0.5, 12.0, 56.0]
  berm_height_share: [0.03, 0.13, 0.22, 0.38, 0.85]    # of the dike's height
  foreland_level_share: [-0.7, -0.1, 0.05, 0.3, 0.8]   # of the dike's height, above the inner toe

  has_ditch: {true: 1, false: 1}
  ditch_distance_m: [0.0, 3.0, 8.0, 20.0, 70.0]
  ditch_depth_m: [0.4, 0.7, 0.9, 1.1, 1.4, 1.8, 4.0]   # the deepest and widest are ponds
  ditch_bottom_width_m: [0.1, 0.7, 1.2, 2.0, 4.0, 9.0, 25.0]
  polder_depth_m: [0.0, 0.4, 1.0]                      # the polder level, under the inner toe

  cover_layer_m: [0.01, 4.5, 13.0]                     # the thinnest cover: under the ditch, if there is one
  upper_soil: {sandy_clay: 2, silty_clay: 3, soft_clay: 2, organic_clay: 1}
  lower_soil: {sandy_clay: 1, silty_clay: 2, soft_clay: 3, organic_clay: 2, peat: 2}
  lower_share: [0.1, 0.5, 0.9]                         # of the cover's thickness
  pop_kpa: [1.0, 15.0, 45.0]

  aquifer_thickness_m: [3.0, 30.0, 60.0]
  d70_mm: [0.18, 0.28, 0.36]
  damping: [0.5, 0.67, 0.82, 0.9, 0.98]
  leakage_length_m: [40.0, 100.0, 180.0, 500.0, 1500.0]

  wave_height_m: [0.2, 0.45, 0.7]
  decimation_height_m: [0.3, 0.5, 0.8]

# The dike columns show none of this. Without this part, the outer slope is straight and the foreland level.
river_side:
  has_outer_berm: {true: 1, false: 2}
  outer_berm_share: [0.15, 0.35, 0.55]                 # of the way from the crest to the outer toe
  outer_berm_level_share: [0.15, 0.3, 0.6]             # of the height from the outer toe to the crest
  has_bank: {true: 1, false: 1}                        # the foreland falls away, to the river or a clay pit
  bank_distance_m: [5.0, 30.0, 75.0]                   # from the outer toe
  bank_depth_m: [0.5, 2.0, 6.0]
  bank_slope: [2.0, 5.0, 20.0]

pipes:
  # For each medium and position: this many sizes, each in every material that has a published leak rate.
  # Half of the sizes come from the report's grid and half from the ranges below, evenly on a log scale.
  # Half lie at the report's point of the zone, and half anywhere inside it.
  # A ditch gets three more sizes of each medium: one under each bank, and one under its bottom.
  sizes_per_position: 8
  diameter_mm: [20, 499]
  water_pressure_bar: [1.0, 10.0]
  gas_pressure_bar: [0.03, 10.0]
  shallowest_m: 0.5                                    # a quarter of the pipes lie between this and the usual depth,
  deepest_m: 3.0                                       # and a quarter between that and this
  farthest_m: 250.0                                    # from the toe; of those drawn anywhere, a quarter lie past 80 m

# dijkfilter rule file. FV: the pipe adds a negligible flood risk. VB: assess further.
# Find the tree for the pipe's medium and position, and follow `then` where the `if` holds.
# A pipe outside `ranges` is VB. After an edit, `holdout` and the counts on the leaves no longer apply.
format_version: 2
name: river_dikes
settings:
  share: 0.01
  length_effect: 10.0
  pipe_length_m: 50.0
  gaping_share: 0.25
  high_water_days: 10.0
  repair_days: 8.0
  depth_m: 1.25
  crater_wall_deg: 30.0
  gas_overlap_bar: 0.2
  zone1_crest_m: 3.0
  zone1_slope_clay: 2.0
  zone1_slope_sand: 4.0
  zone2_crater_depths: 1.5
  foreland_from_m: 10.0
  near_hinterland_from_m: 10.0
  hinterland_from_m: 25.0
  foreland_cover_left_m: 1.0
  model_factor_uplift_van: 1.06
  model_factor_bishop: 1.11
  min_slip_depth_m: 1.0
  clay_drop_entry_m: 1.0
  clay_drop_crest_m: 1.5
  sand_head_entry: 0.5
  sand_head_toe: 0.25
  drawdown_share: 1.0
  grass_by_reach: true
  grass_margin_m: 1.0
  slip_reach_m: 80.0
  slip_reach_without_leak_m: 80.0
  far_craters_slip: false
  slide_width_m: 30.0
  head_dies_away: true
  boil_fills_crater: true
  river_fills_crater: true
  most_permeability_m_s: 0.0012
training:
  dijkfilter: 0.1.0
  scikit_learn: 1.9.1
  holdout: 0.05
  seed: 0
  min_dikes: 30
  budget: 0.0009
  margin: 1.0
  max_leaves: 16
  profiles: 4772
  cases: 3254188
  hunt: []
  data:
  - dijkfilter: 0.1.0
    physics: 9973f6380bb13a03
    physics_version: 2
    reference: false
    generate: 6000
    seed: 1
    population: shipped
    profiles: 5024
    cases: 3425895
    failed_cases: 0
    dropped_profiles:
      does not meet its norm for STBI: 389
      does not meet its norm for STPH: 121
      does not meet its norm for STBU: 466
holdout:
  false_fv_rate: 0.000541
  cleared_rate: 0.633
  unsafe_cases: 85019
  safe_cases: 86688
  profiles: 252
  false_fv_cases: 46
  cleared_cases: 54831
  false_fv_profiles: 17
  false_fv_upper_bound: 0.0128
  worst_ratio: 9.26
  mean_ratio_passed: 0.0304
ranges:
  water:
    diameter_mm: {min: 20.0, max: 499.0}
    pressure_bar: {min: 1.0, max: 10.0}
    pdd: {min: 0.0004, max: 2.49001}
    leak_rate_per_m_year: {min: 2.0e-06, max: 0.00025}
    norm_years: {min: 300.0, max: 100000.0}
    wave_height_m: {min: 0.2, max: 0.7}
    ditch_depth_m: {min: 0.0, max: 4.0}
    ditch_width_m: {min: 0.11, max: 24.98}
    depth_m: {min: 0.5, max: 3.0}
    crest_width_m: {min: 2.8, max: 16.0}
    cover_layer_m: {min: 0.01, max: 30.0}
    berm_width_m: {min: 0.0, max: 55.99}
    berm_height_m: {min: 0.06, max: 6.9}
    dike_height_m: {min: 2.0, max: 8.5}
    inner_slope: {min: 1.6, max: 7.8}
    outer_slope: {min: 1.6, max: 8.0}
    sand_core: {min: 0.0, max: 1.0}
    decimation_height_m: {min: 0.3, max: 0.8}
    foreland_level_share: {min: -0.7005567659, max: 0.8002005367}
  gas:
    diameter_mm: {min: 20.0, max: 499.0}
    pressure_bar: {min: 0.03, max: 10.0}
    pdd: {min: 0.000412, max: 2.739011}
    leak_rate_per_m_year: {min: 1.0e-05, max: 0.00059}
    norm_years: {min: 300.0, max: 100000.0}
    wave_height_m: {min: 0.2, max: 0.7}
    ditch_depth_m: {min: 0.0, max: 4.0}
    ditch_width_m: {min: 0.11, max: 24.98}
    depth_m: {min: 0.5, max: 3.0}
    crest_width_m: {min: 2.8, max: 16.0}
    cover_layer_m: {min: 0.01, max: 30.0}
    berm_width_m: {min: 0.0, max: 55.99}
    berm_height_m: {min: 0.06, max: 6.9}
    dike_height_m: {min: 2.0, max: 8.5}
    inner_slope: {min: 1.6, max: 7.8}
    outer_slope: {min: 1.6, max: 8.0}
    sand_core: {min: 0.0, max: 1.0}
    decimation_height_m: {min: 0.3, max: 0.8}
    foreland_level_share: {min: -0.7005567659, max: 0.8002005367}
trees:
  W1-3:
    about: 'Water pipe: foreland, outer toe, outer crest'
    medium: water
    positions: [1, 2, 3]
    rule:
      if: zone_clearance_m > 1
      then:
        if: toe_clearance_sizes > 3
        then:
          if: slope_ratio > 1.05
          then:
            if: crest_clearance_sizes > 4.5
            then: {verdict: FV, cases: 107574, dikes: 4771, unsafe: 2, mean_ratio: 0.00017}
            else: VB
          else: VB
        else:
          if: toe_clearance_sizes > 2
          then:
            if: rate_x_norm < 0.91
            then:
              if: slope_ratio > 1.05
              then:
                if: crest_clearance_sizes > 4.5
                then: {verdict: FV, cases: 3758, dikes: 745, unsafe: 1, mean_ratio: 0.0041}
                else: VB
              else: VB
            else:
              if: slope_ratio > 1.1
              then:
                if: crest_clearance_sizes > 6
                then: {verdict: FV, cases: 672, dikes: 178, unsafe: 0, mean_ratio: 0.0039}
                else: VB
              else: VB
          else: VB
      else: VB
  W4:
    about: 'Water pipe: inner crest'
    medium: water
    positions: [4]
    rule: VB
  W5-6:
    about: 'Water pipe: berm, berm edge'
    medium: water
    positions: [5, 6]
    rule: VB
  W7-9:
    about: 'Water pipe: inner toe, near hinterland, hinterland'
    medium: water
    positions: [7, 8, 9]
    rule:
      if: zone_clearance_m > 1
      then:
        if: toe_clearance_depths > 2.5
        then:
          if: crest_clearance_weighted > 9.5
          then:
            if: crest_clearance_weighted > 12
            then: {verdict: FV, cases: 300108, dikes: 4772, unsafe: 260, mean_ratio: 0.0065}
            else:
              if: toe_clearance_depths > 6
              then: {verdict: FV, cases: 13850, dikes: 2201, unsafe: 119, mean_ratio: 0.053}
              else: VB
          else: VB
        else:
          if: rate_x_grass < 0.0045
          then:
            if: crest_clearance_weighted > 14
            then:
              if: crest_clearance_weighted > 18
              then: {verdict: FV, cases: 69520, dikes: 3124, unsafe: 45, mean_ratio: 0.069}
              else:
                if: toe_clearance_depths > 0
                then: {verdict: FV, cases: 14803, dikes: 2882, unsafe: 39, mean_ratio: 0.053}
                else: VB
            else: VB
          else: VB
      else: VB
  G1-3:
    about: 'Gas pipe: foreland, outer toe, outer crest'
    medium: gas
    positions: [1, 2, 3]
    rule:
      if: zone_clearance_m > 1
      then:
        if: toe_clearance_depths > 4
        then:
          if: slope_ratio > 1
          then:
            if: toe_clearance_sizes > 3.5
            then: {verdict: FV, cases: 108350, dikes: 4772, unsafe: 7, mean_ratio: 0.00044}
            else:
              if: cover_left_m > 2
              then: {verdict: FV, cases: 5250, dikes: 1078, unsafe: 4, mean_ratio: 0.0058}
              else: VB
          else:
            if: toe_clearance_sizes > 3.5
            then:
              if: toe_clearance_depths > 4.5
              then:
                if: toe_clearance_sizes > 5
                then: {verdict: FV, cases: 4302, dikes: 658, unsafe: 1, mean_ratio: 0.0051}
                else:
                  if: cover_left_m > 3.5
                  then: {verdict: FV, cases: 1795, dikes: 320, unsafe: 4, mean_ratio: 0.018}
                  else: VB
              else: VB
            else: VB
        else:
          if: slope_ratio > 1
          then:
            if: cover_left_m > 2.5
            then:
              if: toe_clearance_depths > 3
              then:
                if: toe_clearance_sizes > 2.5
                then: {verdict: FV, cases: 3090, dikes: 544, unsafe: 1, mean_ratio: 0.0058}
                else: VB
              else: VB
            else: VB
          else: VB
      else: VB
  G4:
    about: 'Gas pipe: inner crest'
    medium: gas
    positions: [4]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_grass < 0.0016
        then:
          if: seepage_ratio > 0.8
          then:
            if: seepage_ratio > 1.15
            then: {verdict: FV, cases: 14472, dikes: 1620, unsafe: 0, mean_ratio: 0.27}
            else:
              if: crest_clearance_sizes > 7
              then:
                if: seepage_ratio > 0.9
                then: {verdict: FV, cases: 2852, dikes: 709, unsafe: 0, mean_ratio: 0.28}
                else:
                  if: rate_x_grass < 4.5e-05
                  then: {verdict: FV, cases: 134, dikes: 69, unsafe: 2, mean_ratio: 0.05}
                  else:
                    if: rate_x_grass < 0.0012
                    then: {verdict: FV, cases: 1685, dikes: 513, unsafe: 0, mean_ratio: 0.26}
                    else: VB
              else:
                if: rate_x_grass < 0.0012
                then:
                  if: rate_x_norm < 0.61
                  then: {verdict: FV, cases: 2012, dikes: 590, unsafe: 1, mean_ratio: 0.19}
                  else: VB
                else: VB
          else:
            if: seepage_ratio > 0.6
            then:
              if: rate_x_norm < 0.31
              then:
                if: crest_clearance_sizes > 7.5
                then:
                  if: rate_x_grass < 0.001
                  then: {verdict: FV, cases: 1433, dikes: 508, unsafe: 0, mean_ratio: 0.19}
                  else: VB
                else: VB
              else: VB
            else: VB
        else: VB
      else: VB
  G5-6:
    about: 'Gas pipe: berm, berm edge'
    medium: gas
    positions: [5, 6]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_grass < 0.0016
        then:
          if: crest_clearance_sizes > 10
          then:
            if: seepage_ratio > 0.65
            then:
              if: leak_rate_per_m_year < 9.1e-05
              then:
                if: crest_clearance_sizes > 20
                then: {verdict: FV, cases: 21059, dikes: 2229, unsafe: 4, mean_ratio: 0.21}
                else:
                  if: leak_rate_per_m_year < 3.1e-05
                  then: {verdict: FV, cases: 11080, dikes: 1921, unsafe: 9, mean_ratio: 0.17}
                  else:
                    if: seepage_ratio > 0.75
                    then: {verdict: FV, cases: 1975, dikes: 735, unsafe: 2, mean_ratio: 0.27}
                    else: VB
              else:
                if: seepage_ratio > 0.75
                then:
                  if: rate_x_grass < 0.0012
                  then:
                    if: zone_clearance_depths > 3.5
                    then: {verdict: FV, cases: 7021, dikes: 974, unsafe: 6, mean_ratio: 0.35}
                    else: VB
                  else: VB
                else: VB
            else:
              if: zone_clearance_depths > 11
              then:
                if: leak_rate_per_m_year < 3.1e-05
                then:
                  if: rate_x_grass < 0.0008
                  then:
                    if: crest_clearance_sizes > 12
                    then: {verdict: FV, cases: 7182, dikes: 1149, unsafe: 2, mean_ratio: 0.14}
                    else: VB
                  else: VB
                else: VB
              else: VB
          else: VB
        else: VB
      else: VB
  G7-9:
    about: 'Gas pipe: inner toe, near hinterland, hinterland'
    medium: gas
    positions: [7, 8, 9]
    rule:
      if: zone_clearance_m > 1
      then:
        if: toe_clearance_depths > 1
        then:
          if: crest_clearance_weighted > 11
          then:
            if: crest_clearance_depths > 15
            then:
              if: toe_clearance_m > 13
              then: {verdict: FV, cases: 201466, dikes: 4772, unsafe: 360, mean_ratio: 0.015}
              else:
                if: crest_clearance_depths > 26
                then: {verdict: FV, cases: 76928, dikes: 3892, unsafe: 169, mean_ratio: 0.022}
                else:
                  if: cover_left_m > 6
                  then: {verdict: FV, cases: 14070, dikes: 1185, unsafe: 59, mean_ratio: 0.029}
                  else: VB
            else:
              if: toe_clearance_m > 16
              then:
                if: crest_clearance_depths > 10
                then: {verdict: FV, cases: 3107, dikes: 563, unsafe: 80, mean_ratio: 0.13}
                else: VB
              else: VB
          else: VB
        else:
          if: rate_x_grass < 0.0009
          then:
            if: crest_clearance_weighted > 16
            then:
              if: crest_clearance_depths > 34
              then: {verdict: FV, cases: 17056, dikes: 1874, unsafe: 10, mean_ratio: 0.16}
              else: VB
            else: VB
          else: VB
      else: VB

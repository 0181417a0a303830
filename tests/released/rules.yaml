# dijkfilter rule file. FV: the pipe adds a negligible flood risk. VB: assess further.
# Find the tree for the pipe's medium and position, and follow `then` where the `if` holds.
# A pipe outside `ranges` is VB. After an edit, `holdout` and the counts on the leaves no longer apply.
format_version: 1
name: rules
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
  model_factor_uplift_van: 1.06
  model_factor_bishop: 1.11
  min_slip_depth_m: 1.0
  clay_drop_entry_m: 1.0
  clay_drop_crest_m: 1.5
  sand_head_entry: 0.5
  sand_head_toe: 0.25
  drawdown_share: 1.0
training:
  dijkfilter: 0.1.0
  scikit_learn: 1.9.1
  holdout: 0.2
  seed: 0
  min_dikes: 3
  margin: 1.5
  max_leaves: 24
  profiles: 5
  cases: 3672
  hunt: []
  data:
  - dijkfilter: 0.1.0
    physics: fe2a2d8decbf51cb
    reference: false
    generate: 8
    seed: 5
    population: shipped
    profiles: 7
    cases: 4962
    failed_cases: 0
    dropped_profiles: {does not meet its norm for STBU: 1}
holdout:
  false_fv_rate: 0.0
  cleared_rate: 0.0
  unsafe_cases: 770
  safe_cases: 520
  profiles: 2
  false_fv_cases: 0
  cleared_cases: 0
  false_fv_profiles: 0
  false_fv_upper_bound: 0.776
  worst_ratio: null
ranges:
  water:
    diameter_mm: {min: 20.0, max: 499.0}
    pressure_bar: {min: 1.0, max: 10.0}
    pdd: {min: 0.0006875, max: 2.49001}
    leak_rate_per_m_year: {min: 2.0e-06, max: 0.00025}
    norm_years: {min: 300.0, max: 30000.0}
    wave_height_m: {min: 0.22, max: 0.58}
    depth_m: {min: 0.6, max: 1.25}
    crest_width_m: {min: 3.03, max: 14.83}
    cover_layer_m: {min: 1.49, max: 11.12}
    berm_width_m: {min: 7.33, max: 53.93}
    berm_height_m: {min: 0.62, max: 2.75}
    dike_height_m: {min: 4.02, max: 8.34}
    inner_slope: {min: 1.95, max: 6.52}
    outer_slope: {min: 1.69, max: 5.97}
    sand_core: {min: 0.0, max: 1.0}
    decimation_height_m: {min: 0.45, max: 0.71}
    foreland_level_share: {min: -0.2301055507, max: 0.4201024616}
  gas:
    diameter_mm: {min: 20.0, max: 499.0}
    pressure_bar: {min: 0.031, max: 10.0}
    pdd: {min: 0.000470106, max: 2.2659091}
    leak_rate_per_m_year: {min: 1.0e-05, max: 0.00059}
    norm_years: {min: 300.0, max: 30000.0}
    wave_height_m: {min: 0.22, max: 0.58}
    depth_m: {min: 0.6, max: 1.25}
    crest_width_m: {min: 3.03, max: 14.83}
    cover_layer_m: {min: 1.49, max: 11.12}
    berm_width_m: {min: 7.33, max: 53.93}
    berm_height_m: {min: 0.62, max: 2.75}
    dike_height_m: {min: 4.02, max: 8.34}
    inner_slope: {min: 1.95, max: 6.52}
    outer_slope: {min: 1.69, max: 5.97}
    sand_core: {min: 0.0, max: 1.0}
    decimation_height_m: {min: 0.45, max: 0.71}
    foreland_level_share: {min: -0.2301055507, max: 0.4201024616}
trees:
  W1:
    about: 'Water pipe: foreland'
    medium: water
    positions: [1]
    rule:
      if: zone_clearance_m > 1
      then:
        if: cover_left_m > 0.75
        then: {verdict: FV, cases: 144, dikes: 4, worst_ratio: 0.035}
        else: VB
      else: VB
  W2-5:
    about: 'Water pipe: outer toe, outer crest, inner crest, berm'
    medium: water
    positions: [2, 3, 4, 5]
    rule:
      if: zone_clearance_m > 1
      then:
        if: cover_to_height < 1.5
        then:
          if: cover_left_m > 0.75
          then:
            if: seepage_ratio > 0.5
            then:
              if: rate_x_overtopping < 0.00045
              then: {verdict: FV, cases: 64, dikes: 3, worst_ratio: 0.32}
              else:
                if: seepage_ratio > 0.55
                then:
                  if: rate_x_overtopping < 0.001
                  then: {verdict: FV, cases: 17, dikes: 3, worst_ratio: 0.46}
                  else: VB
                else: VB
            else: VB
          else: VB
        else: VB
      else: VB
  W6:
    about: 'Water pipe: berm edge'
    medium: water
    positions: [6]
    rule: VB
  W7:
    about: 'Water pipe: inner toe'
    medium: water
    positions: [7]
    rule:
      if: zone_clearance_m > 1
      then:
        if: crater_reach_m < 14
        then:
          if: rate_x_overtopping < 0.00045
          then: {verdict: FV, cases: 110, dikes: 5, worst_ratio: 0.56}
          else:
            if: rate_x_overtopping < 0.0025
            then:
              if: crater_reach_m < 6.5
              then: {verdict: FV, cases: 27, dikes: 5, worst_ratio: 0.41}
              else:
                if: depth_to_height < 0.42
                then:
                  if: rate_x_norm < 0.61
                  then: {verdict: FV, cases: 16, dikes: 3, worst_ratio: 0.64}
                  else: VB
                else: VB
            else: VB
        else:
          if: crater_reach_m < 20
          then:
            if: rate_x_overtopping < 9e-05
            then: {verdict: FV, cases: 14, dikes: 4, worst_ratio: 0.3}
            else:
              if: rate_x_overtopping < 0.00035
              then:
                if: crest_clearance_depths > 21
                then:
                  if: rate_x_norm < 0.21
                  then: {verdict: FV, cases: 7, dikes: 3, worst_ratio: 0.6}
                  else: VB
                else: VB
              else: VB
          else: VB
      else: VB
  W8:
    about: 'Water pipe: near hinterland'
    medium: water
    positions: [8]
    rule:
      if: zone_clearance_m > 1
      then:
        if: zone_clearance_m > 29
        then:
          if: toe_clearance_depths > 0
          then: {verdict: FV, cases: 186, dikes: 5, worst_ratio: 0.55}
          else:
            if: rate_x_norm < 0.31
            then: {verdict: FV, cases: 36, dikes: 3, worst_ratio: 0.43}
            else: VB
        else: VB
      else: VB
  W9:
    about: 'Water pipe: hinterland'
    medium: water
    positions: [9]
    rule:
      if: zone_clearance_m > 1
      then:
        if: leak_rate_per_m_year < 0.00014
        then: {verdict: FV, cases: 225, dikes: 5, worst_ratio: 0.27}
        else:
          if: toe_clearance_depths > 8
          then: {verdict: FV, cases: 27, dikes: 5, worst_ratio: 0.2}
          else: VB
      else: VB
  G1:
    about: 'Gas pipe: foreland'
    medium: gas
    positions: [1]
    rule:
      if: zone_clearance_m > 1
      then: {verdict: FV, cases: 154, dikes: 5, worst_ratio: 0.3}
      else: VB
  G2-4:
    about: 'Gas pipe: outer toe, outer crest, inner crest'
    medium: gas
    positions: [2, 3, 4]
    rule: VB
  G5:
    about: 'Gas pipe: berm'
    medium: gas
    positions: [5]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_overtopping < 0.0009
        then:
          if: leak_rate_per_m_year < 9.1e-05
          then:
            if: crest_clearance_depths > 15
            then: {verdict: FV, cases: 46, dikes: 5, worst_ratio: 0.63}
            else:
              if: leak_rate_per_m_year < 3.1e-05
              then:
                if: rate_x_norm < 0.21
                then: {verdict: FV, cases: 19, dikes: 3, worst_ratio: 0.59}
                else: VB
              else: VB
          else:
            if: crest_clearance_depths > 20
            then:
              if: zone_clearance_m > 11
              then: {verdict: FV, cases: 9, dikes: 3, worst_ratio: 0.57}
              else: VB
            else: VB
        else: VB
      else: VB
  G6:
    about: 'Gas pipe: berm edge'
    medium: gas
    positions: [6]
    rule:
      if: zone_clearance_m > 1
      then:
        if: depth_to_height < 0.28
        then:
          if: rate_x_overtopping < 0.0009
          then: {verdict: FV, cases: 86, dikes: 4, worst_ratio: 0.55}
          else: VB
        else: VB
      else: VB
  G7:
    about: 'Gas pipe: inner toe'
    medium: gas
    positions: [7]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_overtopping < 0.0002
        then: {verdict: FV, cases: 57, dikes: 3, worst_ratio: 0.56}
        else:
          if: dike_height_m < 7.5
          then:
            if: rate_x_overtopping < 0.0009
            then:
              if: crater_reach_m < 4.5
              then: {verdict: FV, cases: 22, dikes: 4, worst_ratio: 0.6}
              else: VB
            else: VB
          else: VB
      else: VB
  G8:
    about: 'Gas pipe: near hinterland'
    medium: gas
    positions: [8]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_norm < 0.7
        then: {verdict: FV, cases: 104, dikes: 5, worst_ratio: 0.25}
        else:
          if: rate_x_norm < 3.1
          then:
            if: toe_clearance_depths > 7
            then: {verdict: FV, cases: 26, dikes: 4, worst_ratio: 0.54}
            else: VB
          else: VB
      else: VB
  G9:
    about: 'Gas pipe: hinterland'
    medium: gas
    positions: [9]
    rule:
      if: zone_clearance_m > 1
      then:
        if: rate_x_norm < 5.1
        then: {verdict: FV, cases: 160, dikes: 5, worst_ratio: 0.18}
        else:
          if: crest_clearance_depths > 56
          then: {verdict: FV, cases: 19, dikes: 3, worst_ratio: 0.17}
          else: VB
      else: VB

format_version: 1
connections: 1226.128695652174
length_km: 4.6
valves_per_section: 2.2222222222222223
variation_factor: 1.7594309462915596
exponent: -2.2833241675841354
break_rate_per_km_year: 0.04
outage_minutes: 180
valve_price_eur: 1500
operate_eur: 25
inspection_eur: 50
notice_eur: 2
depreciation_years: 50
interest_rate: 0.04
minute_value_eur: 0.2
max_olm_minutes: null
band_share: 0.03
max_section_connections: 200
max_section_length_m: 1000
regimes:
- reliability: 1.0
  inspection_years: 0.5
- reliability: 0.98
  inspection_years: 1
- reliability: 0.95
  inspection_years: 3
- reliability: 0.91
  inspection_years: 4
- reliability: 0.87
  inspection_years: 5

# The thresholds of the advice beside each verdict. Copy this file and pass it to `screen` with --advice.
# Advice never turns VB into FV.
format_version: 1

# KWR 2013.048: the band around the optimum of its example, and the caps that utilities use (200 to 250 connections).
# `dijkfilter sections size` gives the band of your own network.
valve_sections:
  fewest_connections: 60
  most_connections: 100
  cap_connections: 200
  cap_length_m: 1000

# The age at which pipes are renewed. The first window that fits a pipe counts.
# These are made-up examples, and give no advice while `windows_are_examples` is true.
# `dijkfilter replace window` gives a window from your own residual lives.
windows_are_examples: true
windows:
  - {material: grey_cast_iron, from_years: 80, to_years: 130}
  - {material: asbestos_cement, from_years: 60, to_years: 89}
  - {material: pvc, laid_to: 1974, from_years: 45, to_years: 75}
  - {material: pvc, from_years: 80, to_years: 120}
  - {material: pe, from_years: 70, to_years: 110}
  - {material: ductile_iron, from_years: 80, to_years: 130}
  - {material: steel, from_years: 80, to_years: 130}

# For the critical break rate. The costs are those of water mains in Kiwa BTO 2005.047, table 1, in euros of 2005;
# other materials take those of PVC. Put what a break costs the dike in `social_cost_eur`.
interest: 0.03
years: 30
social_cost_eur: 1000
usual_costs: {replace_eur_per_km: 130000, repair_eur: 1200}
costs:
  asbestos_cement: {replace_eur_per_km: 170000, repair_eur: 1400}
  grey_cast_iron: {replace_eur_per_km: 150000, repair_eur: 600}

# An example plan for `dijkfilter replace forecast`. Put in your own lives and prices before you rely on it.
#
# The costs, and the break growth and factors of the first five groups, are the example of Kiwa BTO 2005.047,
# "Investeringsprognose", figure 4, in euros of 2005. Every life, the year that parts old from new cast iron, the
# inflation and the last two groups are made up.
format_version: 1
name: Example plan
horizon_years: 100
backlog_years: 10     # what is overdue at the start is replaced in this many years
relaid_percent: 100   # of the length that is taken out

finance:
  inflation_percent: 2
  interest_percent: 3   # net of inflation
  depreciation_years: 30

costs:
  - {up_to_mm: 100, replace_eur_per_m: 110, repair_eur: 1000, breaks_per_km_year: 0.08, upkeep_eur_per_km_year: 200}
  - {up_to_mm: 200, replace_eur_per_m: 130, repair_eur: 1200, breaks_per_km_year: 0.05, upkeep_eur_per_km_year: 200}
  - {up_to_mm: 300, replace_eur_per_m: 170, repair_eur: 1400, breaks_per_km_year: 0.04, upkeep_eur_per_km_year: 200}
  - {up_to_mm: 400, replace_eur_per_m: 200, repair_eur: 1800, breaks_per_km_year: 0.04, upkeep_eur_per_km_year: 200}
  - {up_to_mm: 600, replace_eur_per_m: 500, repair_eur: 3000, breaks_per_km_year: 0.02, upkeep_eur_per_km_year: 500}
  - {up_to_mm: 1000, replace_eur_per_m: 800, repair_eur: 5000, breaks_per_km_year: 0.02, upkeep_eur_per_km_year: 500}

replace_with:
  - {up_to_mm: 300, group: new PVC}
  - {group: ductile iron and steel}

# A pipe falls in the first group that fits it. A life is a window, steps or a Herz curve, in years of age.
groups:
  - name: old cast iron
    material: grey_cast_iron
    laid_to: 1939
    herz: {t100: 80, t50: 115, t10: 135}
    constant_until_years: 80
    doubled_at_years: 120
    replace_factor: 1.15
    repair_factor: 0.5
    break_factor: 1.5

  - name: new cast iron
    material: grey_cast_iron
    window: {from: 80, to: 130}
    constant_until_years: 120
    doubled_at_years: 200
    replace_factor: 1.15
    repair_factor: 0.5
    break_factor: 0.5

  - name: asbestos cement   # in neutral soil; for acid soil the source has 30 and 50 years
    material: asbestos_cement
    steps:
      - {from: 60, to: 69, percent: 25}
      - {from: 70, to: 79, percent: 50}
      - {from: 80, to: 89, percent: 25}
    constant_until_years: 50
    doubled_at_years: 100
    replace_factor: 1.3
    repair_factor: 1.15

  - name: old PVC
    material: pvc
    laid_to: 1974
    window: {from: 45, to: 75}
    constant_until_years: 30
    doubled_at_years: 60
    break_factor: 1.5

  - name: new PVC
    material: pvc
    window: {from: 80, to: 120}
    constant_until_years: 80
    doubled_at_years: 160

  - name: PE
    material: pe
    window: {from: 70, to: 110}
    replace_with: PE

  - name: ductile iron and steel
    material: [ductile_iron, steel]
    window: {from: 80, to: 130}

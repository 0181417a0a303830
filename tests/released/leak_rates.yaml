# Leak rates per metre a year, for `screen` and `analyse` with --leak-rates. See docs/leak-rates.md.
format_version: 1
name: breaks.csv 2005-01-01/2024-12-31
medium: water
rates:
- {material: asbestos_cement, diameter_mm: 90-124, leaks_per_m_year: 0.0001515, basis: upper_bound, breaks: 48, km_years: 420.3}
- {material: asbestos_cement, diameter_mm: 125-200, leaks_per_m_year: 0.0001859, basis: upper_bound, breaks: 20, km_years: 166.22}
- {material: asbestos_cement, diameter_mm: 201-400, leaks_per_m_year: 0.0001361, at_least_published: true, basis: upper_bound, breaks: 6, km_years: 96.02}
- {material: grey_cast_iron, diameter_mm: 90-124, leaks_per_m_year: 0.0001067, basis: upper_bound, breaks: 27, km_years: 368.4}
- {material: grey_cast_iron, diameter_mm: 125-200, leaks_per_m_year: 0.0001511, basis: upper_bound, breaks: 17, km_years: 180.24}
- {material: grey_cast_iron, diameter_mm: 201-400, leaks_per_m_year: 0.0001428, at_least_published: true, basis: upper_bound, breaks: 0, km_years: 25.84}
- {material: pe, diameter_mm: 90-124, leaks_per_m_year: 7.375e-05, at_least_published: true, basis: upper_bound, breaks: 1, km_years: 75.553}
- {material: pe, diameter_mm: 125-200, leaks_per_m_year: 0.000268, at_least_published: true, basis: upper_bound, breaks: 3, km_years: 32.7185}
- {material: pe, diameter_mm: 201-400, leaks_per_m_year: 0.0001077, at_least_published: true, basis: upper_bound, breaks: 0, km_years: 34.269}
- {material: pvc, diameter_mm: 90-124, leaks_per_m_year: 7.465e-05, at_least_published: true, basis: upper_bound, breaks: 6, km_years: 174.953}
- {material: pvc, diameter_mm: 125-200, leaks_per_m_year: 5.157e-05, at_least_published: true, basis: upper_bound, breaks: 3, km_years: 170.025}
- {material: pvc, diameter_mm: 201-400, leaks_per_m_year: 7.611e-05, at_least_published: true, basis: upper_bound, breaks: 2, km_years: 94.925}
- {material: asbestos_cement, diameter_mm: 90-124, decade: 1950, leaks_per_m_year: 0.0001434, basis: upper_bound, breaks: 17, km_years: 189.84}
- {material: asbestos_cement, diameter_mm: 90-124, decade: 1960, leaks_per_m_year: 0.0002012, basis: upper_bound, breaks: 25, km_years: 183.48}
- {material: asbestos_cement, diameter_mm: 125-200, decade: 1960, leaks_per_m_year: 0.0001882, basis: upper_bound, breaks: 10, km_years: 97.76}
- {material: grey_cast_iron, diameter_mm: 90-124, decade: 1930, leaks_per_m_year: 0.0001718, basis: upper_bound, breaks: 12, km_years: 122.04}

"""The ground of a cross-section: lines, soils, water lines, and where the parts of a dike lie."""

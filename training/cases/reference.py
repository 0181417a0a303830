"""The twelve dikes of Deltares 11205513-002 (2020), table 2-3.

The report gives their norm, crest, cover, core and berm. Heights, slopes and soils are this project's choice.
"""

from ...datasets.core.records import DikeShape
from ...datasets.dikes.profile import CoverSoil, DikeDesign, Ditch, Norm
from ...datasets.published.tables import published_table

# By the reach of the river
_HEIGHT_M = {"upper": 5.5, "lower": 4.5}
_LOWER_SOIL: dict[str, CoverSoil] = {"upper": "soft_clay", "lower": "organic_clay"}


def reference_dikes() -> list[DikeDesign]:
    """The report's twelve dikes, not yet calibrated to their norm."""
    designs = []
    for row in published_table("reference_dikes").fillna({"note": ""}).to_dict("records"):
        reach = row["river_reach"]
        # A clay dike widened with sand on the land side counts as clay.
        shape = DikeShape(
            crest_width_m=row["crest_width_m"], berm_width_m=row["berm_width_m"], dike_height_m=_HEIGHT_M[reach]
        )
        design = DikeDesign(
            name=f"reference-{row['case']}",
            norm=Norm(norm_years=row["norm_years"], river_reach=reach),
            shape=shape,
            cover_layer_m=row["cover_layer_m"],
            lower_soil="peat" if "peat" in row["note"] else _LOWER_SOIL[reach],
            ditch=Ditch(distance_m=4.0, depth_m=1.0) if "ditch" in row["note"] else None,
        )
        designs.append(design)
    return designs

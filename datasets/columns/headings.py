"""The headers that we write in a workbook. In English each is the column's code; in Dutch it is a word."""

from collections.abc import Collection

from ..core.text import Text, translated_in

# Each of these is read back as its column, by the words in `header_names`.
INPUT_HEADINGS = {
    "id": translated_in("header", "id"),
    "dike": translated_in("header", "dike"),
    "medium": translated_in("header", "medium"),
    "material": translated_in("header", "material"),
    "diameter_mm": translated_in("header", "diameter_mm"),
    "pressure_bar": translated_in("header", "pressure_bar"),
    "position": translated_in("header", "position"),
    "offset_m": translated_in("header", "offset_m"),
    "depth_m": translated_in("header", "depth_m"),
    "least_depth_m": translated_in("header", "least_depth_m"),
    "pipe_level_m_nap": translated_in("header", "pipe_level_m_nap"),
    "ground_level_m_nap": translated_in("header", "ground_level_m_nap"),
    "length_m": translated_in("header", "length_m"),
    "year_laid": translated_in("header", "year_laid"),
    "leak_rate_per_m_year": translated_in("header", "leak_rate_per_m_year"),
    "section_connections": translated_in("header", "section_connections"),
    "section_length_m": translated_in("header", "section_length_m"),
    "toe_distance_m": translated_in("header", "toe_distance_m"),
    "side": translated_in("header", "side"),
    "laying_method": translated_in("header", "laying_method"),
    "crossing": translated_in("header", "crossing"),
    "trajectory": translated_in("header", "trajectory"),
    "norm_years": translated_in("header", "norm_years"),
    "crest_width_m": translated_in("header", "crest_width_m"),
    "cover_layer_m": translated_in("header", "cover_layer_m"),
    "berm_width_m": translated_in("header", "berm_width_m"),
    "core": translated_in("header", "core"),
    "dike_height_m": translated_in("header", "dike_height_m"),
    "inner_slope": translated_in("header", "inner_slope"),
    "outer_slope": translated_in("header", "outer_slope"),
    "berm_height_m": translated_in("header", "berm_height_m"),
    "outer_toe_m": translated_in("header", "outer_toe_m"),
    "inner_toe_m": translated_in("header", "inner_toe_m"),
    "wave_height_m": translated_in("header", "wave_height_m"),
    "decimation_height_m": translated_in("header", "decimation_height_m"),
    "ditch_distance_m": translated_in("header", "ditch_distance_m"),
    "ditch_depth_m": translated_in("header", "ditch_depth_m"),
    "ditch_width_m": translated_in("header", "ditch_width_m"),
    "entry_distance_m": translated_in("header", "entry_distance_m"),
    "foreland_cover_m": translated_in("header", "foreland_cover_m"),
    "water_system": translated_in("header", "water_system"),
    "meets_norm": translated_in("header", "meets_norm"),
}

# What a screening adds to a row, and a second one must know of. Only these very words are read back.
MARK_HEADINGS = {
    "held_back": translated_in("header", "held_back"),
    "fragments": translated_in("header", "fragments"),
    "offset_from_m": translated_in("header", "offset_from_m"),
    "offset_to_m": translated_in("header", "offset_to_m"),
}

# What a screening found. None of it is input to a second one.
RESULT_HEADINGS = {
    "verdict": translated_in("header", "verdict"),
    "priority": translated_in("header", "priority"),
    "why": translated_in("header", "why"),
    "next_step": translated_in("header", "next_step"),
    "cleared_by": translated_in("header", "cleared_by"),
    "conditions": translated_in("header", "conditions"),
    "tree_verdict": translated_in("header", "tree_verdict"),
    "reason": translated_in("header", "reason"),
    "tree": translated_in("header", "tree"),
    "explanation": translated_in("header", "explanation"),
    "suggestions": translated_in("header", "suggestions"),
    "path": translated_in("header", "path"),
    "look_up": translated_in("header", "look_up"),
    "assumptions": translated_in("header", "assumptions"),
    "warnings": translated_in("header", "warnings"),
    "advice": translated_in("header", "advice"),
    "position_used": translated_in("header", "position_used"),
    "leak_rate_used_per_m_year": translated_in("header", "leak_rate_used_per_m_year"),
    "pdd": translated_in("header", "pdd"),
    "nen_3651": translated_in("header", "nen_3651"),
    "nen_3651_annex_e": translated_in("header", "nen_3651_annex_e"),
    "analysis_ratio": translated_in("header", "analysis_ratio"),
    "analysis_explanation": translated_in("header", "analysis_explanation"),
    "mechanism": translated_in("header", "mechanism"),
    "soil_fact": translated_in("header", "soil_fact"),
}

# These hold our own sentences, which speak of depths and crossings.
_SENTENCES = {"reason", "explanation", "suggestions", "path", "look_up", "conditions", "assumptions", "warnings"}
_SENTENCES |= {"advice", "analysis_explanation"}
_PLAIN_SENTENCES = {"why", "next_step"}


def heading_of(column: str) -> Text:
    """A column as a message names it: by a header that is read as that column, in the reader's language."""
    return INPUT_HEADINGS.get(column, Text(column, column))


def earlier_results(headers: Collection[str]) -> set[str]:
    """The headers under which a table of verdicts has our own words; none for any other table.

    A user's table may well have a Reden or an Oordeel, so it takes several of our headers together.
    """
    found: set[str] = set()
    if {"verdict", "reason", "explanation"} <= set(headers):
        found |= _SENTENCES
        if _PLAIN_SENTENCES.issubset(headers):
            found |= _PLAIN_SENTENCES
    if all(RESULT_HEADINGS[name].nl in headers for name in ("why", "next_step", "reason", "explanation")):
        found |= {heading.nl for heading in RESULT_HEADINGS.values()}
    return found

"""How to work out a pipe's position and its crater by hand, as `decision/trees/features.py` does."""

import math

from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.records import Position
from ...datasets.core.text import Language, Text, translated
from ...datasets.dikes.profile import DITCH_BANK_SLOPE
from ...decision.trees.trained_ranges import blank_ditch
from ...rules import RuleSet
from ..document.blocks import Block, Facts, Heading, Items, Paragraph

_TITLE = translated("Before the tree")
_POSITIONS_TITLE = translated("Positions. A border belongs to the position that lies further from the crest.")

_VERDICTS = translated(
    "FV: the pipe adds a negligible flood risk. VB: assess further. In the trained ranges, the berm's height counts "
    "only where there is a berm, and the foreland level is height − the outer toe's distance ÷ the outer slope."
)
_TOES = translated(
    "Measure the pipe's offset from the outer crest line, positive toward the land. Where the drawing shows no toes, "
    "the inner toe lies at crest width + berm width + height × inner slope, and the outer toe at height × outer slope "
    "on the river side. The berm begins at crest width + (height − berm height) × inner slope."
)
_RATE = translated(
    "Look up the leak rate in the first row of the table that fits. Where the year of laying is known, the program "
    "also tries the rate of the pipe's age, which can only turn FV into VB."
)
_OWN_CRATER = translated(
    "Look up the crater's reach. Its depth is 1.2 × (diameter + soil above the pipe) for water, and 1.6 × diameter + "
    "that soil for gas, all in m. If the soil is not given, take {depth_m} m. But a pipe that is drilled, or may lie "
    "deeper for another reason, is VB until its greatest depth is known."
)
_USUAL_CRATER = translated("Look up the crater's reach and depth. These rules always take {depth_m} m of soil.")
_DITCH = translated(
    "A ditch has banks of 1:{bank}. If the pipe lies between them, find how deep the ditch is above the pipe. Add that "
    "to the crater's depth in every question but the cover left. Take {wall} times that off the room to the toe and "
    "the room to zone 1."
)
_BLANK_DITCH = translated(
    "If you do not know whether there is a ditch, take one {ditch_depth} m deep, with its banks at the toe and "
    "{ditch_end} m behind it. That does not cover a pond. For any other value that you do not know, take the worst in "
    "the trained range."
)
_CRATER_EDGE = translated(
    "The crater's edge lies one reach from the pipe, toward the dike. The crater size is √(reach × depth). The ground "
    "at the pipe lies a drop under the crest: 0 in the crest, (offset − crest width) ÷ inner slope on that slope, "
    "height − berm height on the berm, and the height from the berm's edge on. On the river side, the drop is the "
    "outer toe's distance ÷ the outer slope. The crater's floor lies the drop plus the crater's depth under the crest."
)
_ZONES = translated(
    "Zone 1 has a slope s of {zone1_slope_clay} for a clay core, and {zone1_slope_sand} for sand. The pipe lies offset "
    "− {zone1_crest_m} m − s × drop from it. For the room between crater and zone 1 or 2, take off the reach at "
    "positions 6 to 9. Let T be √(reach² + (s × crater depth)²). At position 5, take off the lesser of T and reach + s "
    "× berm height. At position 4, take off the greater of T and reach + {zone2_crater_depths} × crater depth. On the "
    "river side, the room is that to the outer toe."
)
_FORELAND = translated(
    "If the dike counts on its foreland against piping, a crater that reaches that foreland must leave "
    "{foreland_cover_left_m} m of its clay. Otherwise the pipe is VB, whatever the tree says."
)
_POSITIONS = {
    Position.FORELAND: translated("{foreland_from_m} m or more before the outer toe"),
    Position.OUTER_TOE: translated("from the outer toe to {foreland_from_m} m before it"),
    Position.OUTER_CREST: translated("the outer slope, up to the outer crest line"),
    Position.INNER_CREST: translated("the crest and the inner slope, down to the berm or else the toe"),
    Position.BERM: translated("the top of the berm"),
    Position.BERM_EDGE: translated("the slope from the berm down to the toe"),
    Position.INNER_TOE: translated("from the inner toe to {near_hinterland_from_m} m behind it"),
    Position.NEAR_HINTERLAND: translated("from there to {hinterland_from_m} m behind the toe"),
    Position.HINTERLAND: translated("{hinterland_from_m} m or more behind the toe"),
}


def worksheet(rules: RuleSet, language: Language) -> list[Block]:
    """The steps that come before the trees' questions, and where each position lies."""
    ditches = [blank_ditch(ranges) for ranges in rules.ranges.values()]
    distance_m, depth_m, width_m = (max(ditch[name].max for ditch in ditches) for name in DITCH_COLUMNS)
    values = rules.settings.model_dump() | {
        "bank": DITCH_BANK_SLOPE,
        "wall": round(1 / math.tan(math.radians(rules.settings.crater_wall_deg)), 2),
        "ditch_depth": depth_m,
        "ditch_end": distance_m + width_m + 2 * DITCH_BANK_SLOPE * depth_m,
    }

    def say(text: Text) -> str:
        return text.format(**values).say(language)

    crater = (_OWN_CRATER, _DITCH, _BLANK_DITCH) if rules.asks_own_crater else (_USUAL_CRATER,)
    positions = [(f"{at.value} {at.label.say(language)}", say(where)) for at, where in _POSITIONS.items()]
    return [
        Paragraph(_VERDICTS.say(language)),
        Heading(_TITLE.say(language)),
        Items([say(step) for step in (_TOES, _RATE, *crater, _CRATER_EDGE, _ZONES, _FORELAND)], numbered=True),
        Facts(positions, _POSITIONS_TITLE.say(language)),
    ]

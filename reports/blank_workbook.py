"""An empty workbook for the pipes and their dikes, with drop-down lists."""

import io
from typing import Any

import xlsxwriter

from ..datasets.columns import CHOICES, NUMBER_COLUMNS
from ..datasets.published_tables import published_table
from ..datasets.records import LABELS, Position
from ..datasets.text import Language, Text

_ROWS = 10_000
_PIPES, _DIKES, _LISTS = Text("pipes", "leidingen"), Text("dikes", "dijkvakken"), Text("lists", "lijsten")

# Each column's Dutch header, and the hint that a cell of it shows.
_PIPE_COLUMNS = {
    "id": ("Leidingnummer", Text("Any text.", "Vrije tekst.")),
    "dike": ("Dijkvak", Text("A name from the dike sheet.", "Een naam van het blad met dijkvakken.")),
    "medium": ("Medium", Text("Needed.", "Verplicht.")),
    "material": ("Materiaal", Text("Blank: the highest leak rate counts.", "Leeg: de hoogste lekfrequentie telt.")),
    "diameter_mm": ("Diameter (mm)", Text("Needed.", "Verplicht.")),
    "pressure_bar": ("Druk (bar)", Text("Needed. Gauge pressure.", "Verplicht. Overdruk.")),
    "position": ("Ligging", Text("Give this, or the offset.", "Geef dit op, of de afstand.")),
    "offset_m": (
        "Afstand tot buitenkruinlijn (m)",
        Text("From the outer crest line, positive toward the land.", "Positief naar de landzijde."),
    ),
    "depth_m": ("Gronddekking (m)", Text("The soil above the pipe.", "De grond boven de leiding.")),
    "length_m": ("Lengte (m)", Text("For the totals.", "Voor de totalen.")),
    "year_laid": ("Jaar van aanleg", Text("May be blank.", "Mag leeg blijven.")),
    "toe_distance_m": (
        "Afstand tot teen (m)",
        Text("Instead of the offset; with the side.", "In plaats van de afstand; met de zijde."),
    ),
    "side": ("Zijde", Text("Land or river.", "Land (binnendijks) of rivier (buitendijks).")),
    "laying_method": ("Aanlegmethode", Text("A drilled pipe needs its depth.", "Bij een boring is de diepte nodig.")),
    "crossing": ("Kruising", Text("Yes if it crosses the dike.", "Ja als de leiding de dijk kruist.")),
}
_ABOVE_TOE = Text("Above the inner toe, not above datum.", "Boven de binnenteen, niet ten opzichte van NAP.")
_SLOPE = Text("3 or 1:3.", "3 of 1:3.")
_DIKE_COLUMNS = {
    "dike": ("Dijkvak", Text("Any name, once.", "Een naam, één keer.")),
    "trajectory": ("Dijktraject", Text("Give this, or the norm.", "Geef dit op, of de norm.")),
    "norm_years": ("Norm", Text("The signal value: 30000 or 1/30000.", "De signaleringswaarde: 30000 of 1/30000.")),
    "crest_width_m": ("Kruinbreedte (m)", Text("Between the crest lines.", "Tussen de kruinlijnen.")),
    "cover_layer_m": ("Dikte deklaag (m)", Text("The thinnest on the land side.", "De dunste aan de landzijde.")),
    "berm_width_m": ("Bermbreedte (m)", Text("0 for no berm.", "0 als er geen berm is.")),
    "core": ("Kern", Text("Clay widened with sand is clay.", "Klei, verbreed met zand, telt als klei.")),
    "dike_height_m": ("Dijkhoogte (m)", _ABOVE_TOE),
    "inner_slope": ("Binnentalud (1:n)", _SLOPE),
    "outer_slope": ("Buitentalud (1:n)", _SLOPE),
    "berm_height_m": ("Bermhoogte (m)", _ABOVE_TOE),
    "wave_height_m": ("Golfhoogte (m)", Text("Significant, at the design level.", "Significant, bij ontwerppeil.")),
    "decimation_height_m": (
        "Decimeringshoogte (m)",
        Text("The rise that makes a level ten times rarer.", "De stijging die een stand tien keer zeldzamer maakt."),
    ),
    "entry_distance_m": (
        "Afstand intredepunt (m)",
        Text(
            "Before the outer toe, for piping; 0 for at the toe.", "Voor de buitenteen, bij piping; 0 voor bij de teen."
        ),
    ),
    "foreland_cover_m": ("Deklaag voorland (m)", Text("The clay on the foreland.", "De klei op het voorland.")),
    "water_system": ("Watersysteem", Text("Blank: from the trajectory.", "Leeg: volgt uit het dijktraject.")),
    "meets_norm": ("Voldoet aan norm", Text("Without the pipe. Blank: yes.", "Zonder de leiding. Leeg: ja.")),
}
# Excel would turn 38-1 into a date and 1:3 into a time.
_KEPT_AS_TYPED = ("norm_years", "inner_slope", "outer_slope")


def blank_workbook(language: Language = "en") -> bytes:
    """An xlsx file that `read_pipes` and `read_dikes` read once it is filled in."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        pipes, dikes, lists = (book.add_worksheet(name.say(language)) for name in (_PIPES, _DIKES, _LISTS))
        trajectories = published_table("trajectory_norms")["trajectory"].tolist()
        lists.write_column(0, 0, trajectories)
        lists.hide()
        choices: dict[str, list[str] | str] = {
            name: [LABELS[option].say(language) for option in options] for name, options in CHOICES.items()
        }
        choices["position"] = [f"{position.value} {position.label.say(language)}" for position in Position]
        choices["trajectory"] = f"={_LISTS.say(language)}!$A$1:$A${len(trajectories)}"
        names = f"={_DIKES.say(language)}!$A$2:$A${_ROWS + 1}"
        _lay_out(book, pipes, _PIPE_COLUMNS, choices | {"dike": names}, language)
        _lay_out(book, dikes, _DIKE_COLUMNS, choices, language)
    return content.getvalue()


def _lay_out(
    book: xlsxwriter.Workbook,
    sheet: Any,
    columns: dict[str, tuple[str, Text]],
    choices: dict[str, list[str] | str],
    language: Language,
) -> None:
    bold = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
    as_typed = book.add_format({"num_format": "@"})
    sheet.freeze_panes(1, 1)
    for place, (name, (dutch, hint)) in enumerate(columns.items()):
        header = dutch if language == "nl" else name
        is_text = name not in NUMBER_COLUMNS or name in _KEPT_AS_TYPED
        sheet.set_column(
            place, place, max(len(header) + 3, 20 if name in choices else 12), as_typed if is_text else None
        )
        sheet.write_string(0, place, header, bold)
        # A warning, not a stop: the reader knows more spellings than a list holds.
        rule = {"validate": "list", "source": choices[name], "error_type": "warning"} if name in choices else {}
        sheet.data_validation(1, place, _ROWS, place, {"validate": "any", "input_message": hint.say(language)} | rule)

"""What the page says around its forms."""

from ...datasets.core.text import translated

WORDS = {
    "title": translated("Pipes along the dike"),
    "subtitle": translated("FV: a leak adds a negligible flood risk. VB: assess further."),
    "pipe": translated("One pipe"),
    "files": translated("Files"),
    "corridor": translated("Where may it lie?"),
    "other_language": translated("Nederlands"),
    "pipe_intro": translated(
        "Medium, diameter, pressure, and position or offset are needed. Leave blank what you do not know."
    ),
    "files_intro": translated("Drop your files on the boxes, or choose them. They stay on this computer."),
    "corridor_intro": translated(
        "Gives the corridor: the offsets at which a kind of pipe is FV, for each dike section. Medium, diameter, "
        "pressure and a file of dikes are needed."
    ),
    "example": translated("Start from an example"),
    "blank": translated("Blank workbook to fill in"),
    "unknown": translated("not known"),
    "screen": translated("Screen"),
    "find": translated("Find the corridor"),
    "start_over": translated("Clear the form"),
    "busy": translated("Busy. A large file can take a few minutes."),
    "cancel": translated("Cancel"),
    "cancel_earlier": translated("Cancel the earlier one"),
    "goes_on": translated("The work goes on if you leave. This page's address leads back to it."),
    "stopping": translated("Stopping, as soon as the calculation in hand is done"),
    "stale": translated("The input has changed since this result. Screen again."),
    "no_answer": translated(
        "No answer. Is dijkfilter still running? If you changed a file after choosing it, choose it again."
    ),
    "conditions": translated("Conditions of use"),
    "reports": translated("Reports"),
    "view": translated("View the report"),
    "kept": translated("Download what you want to keep: results are gone when dijkfilter stops."),
    "rules": translated("rule file"),
}

TOO_LARGE = translated(
    "The input is too large: the page takes {limit} MB of files at a time. Zip them, or screen them in parts."
)
GONE = translated("This page does not exist, or its result is no longer kept. Screen the files again.")
FAILED = translated(
    "The screening failed, so there is no verdict. The window in which dijkfilter runs shows the cause."
)
CANCELLED = translated("Cancelled, so there is no verdict.")
STOPPED = translated("The computation stopped on this, so there is no verdict.")
REFUSED = translated("Refused. Open the page at the address that dijkfilter printed.")

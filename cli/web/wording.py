"""What the page says around its forms."""

from ...datasets.core.text import translated
from ..uploads.sorting import LEFT_OUT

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
    "files_intro": translated("Drop your files on the box, or choose them. They stay on this computer."),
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
    "report_pdf": translated("Download the report (PDF)"),
    "other_files": translated("All files of this result:"),
    "memo": translated("Download the memo (PDF)"),
    "sketch": translated("The pipe's place in the cross-section"),
    "sketch_hint": translated(
        "Click where the pipe lies, or use the arrow keys (0.5 m; with Shift 0.1 m). Heights are not to scale."
    ),
    "sketch_guessed": translated(
        "This is not yet your dike: fill in its crest width, height, slopes and berm width before you pick a place."
    ),
    "river": translated("river"),
    "land": translated("land"),
    "remove": translated("Remove"),
    "taken_for": translated("What your files hold"),
    "taken_for_hint": translated("If one is wrong, change it and screen again."),
    "cannot_tell": translated("What does this file hold? dijkfilter cannot tell."),
    "waiting": translated("Your files leave something open. Answer below, and then press Continue."),
    "continue": translated("Continue"),
    "stop": translated("Stop dijkfilter"),
    "stop_sure": translated("Stop dijkfilter? Results that you have not downloaded will be gone."),
    "stopped": translated("dijkfilter has stopped. You can close this tab."),
}

ROLES = {
    "pipes": translated("the pipes"),
    "dikes": translated("the table of dike sections"),
    "dike_lines": translated("the dike's line"),
    "profiles": translated("own profiles, which will be analysed"),
    LEFT_OUT: translated("I don't know: leave it out"),
}

TOO_LARGE = translated(
    "The input is too large: the page takes {limit} MB of files at a time. Zip them, or screen them in parts."
)
GONE = translated("This page does not exist, or its result is no longer kept. Screen the files again.")
FAILED = translated(
    "The screening failed, so there is no verdict. The cause is in the window in which dijkfilter runs, or else in "
    "the file page.log in your own folder for dijkfilter."
)
CANCELLED = translated("Cancelled, so there is no verdict.")
STOPPED = translated("The computation stopped on this, so there is no verdict.")
REFUSED = translated("Refused. Open the page at the address that dijkfilter printed.")

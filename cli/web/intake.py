"""From the files on the form to the tables to screen, with what the page took them for and had to ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from ...datasets.core.settings import Settings
from ...datasets.core.text import Text, translated
from ..uploads.profiles import Upload, held
from ..uploads.sorting import LEFT_OUT, TOGETHER, Dropped, by_role, recognise
from ..uploads.tables import Uploads, read_uploads
from .forms import ASK, FIELDS, lines_of
from .plain_words import with_column_code
from .questions import DIKE_SIZES, Question, open_questions

_LEFT_OUT = translated("{name} was left out, as it is not known what it holds.")
_TYPED_SIZES = translated("These sizes of the dike were typed in, and are taken for every dike section: {sizes}.")


@dataclass
class Interview:
    """What the page took each dropped file for, and its questions. It grows while the files are read."""

    files: Sequence[Dropped] = ()
    questions: Sequence[Question] = ()
    is_waiting: bool = False  # for an answer, so that nothing was screened


@dataclass(frozen=True)
class Intake:
    """The tables and profiles to screen, and the form's fields that the `answers` fill in."""

    pipes: pd.DataFrame
    dikes: pd.DataFrame | None
    lines: pd.DataFrame | None
    profiles: list[Upload]
    answers: Mapping[str, str]


def take_in(typed: Mapping[str, str], uploads: Uploads, settings: Settings, interview: Interview) -> Intake | None:
    """Read the uploads, and fill in the `interview`. None if the user must answer first.

    Questions about the content are put only to a sender that sets `ASK`; a script gets the cautious defaults.
    Raises `InputError` if a file cannot be used.
    """
    interview.files = recognise(uploads[TOGETHER], typed)
    interview.is_waiting = any(one.role is None for one in interview.files)
    if interview.is_waiting:
        return None
    uploads = by_role(uploads, interview.files) if interview.files else uploads
    profiles = held(uploads["profiles"])
    column = [with_column_code(pair) for pair in lines_of(typed["column"])]
    pipes, dikes, lines = read_uploads(uploads, column, lines_of(typed["ignore_column"]))
    if typed.get(ASK):
        interview.questions = open_questions(pipes, dikes, lines, typed, settings)
    interview.is_waiting = any(question.field not in typed for question in interview.questions)
    if interview.is_waiting:
        return None

    answers = {name: cell for question in interview.questions for name, cell in question.answer(typed).items()}
    warnings = [_LEFT_OUT.format(name=one.name) for one in interview.files if one.role == LEFT_OUT]
    if sizes := {name: answers[name] for name in DIKE_SIZES if name in answers}:
        # They are asked only where one layer is all that there is of the dike.
        dikes, lines = (layer if layer is None else layer.assign(**sizes) for layer in (dikes, lines))
        warnings.append(_TYPED_SIZES.format(sizes=Text.join(_size(name, cell) for name, cell in sizes.items())))
    pipes.attrs["warnings"] = (*pipes.attrs.get("warnings", ()), *warnings)  # so that the report has them too
    return Intake(pipes, dikes, lines, profiles, answers)


def _size(name: str, cell: str) -> Text:
    asked = FIELDS[name]
    return Text.join([asked.label, asked.choices.get(cell, cell), *filter(None, [asked.unit])], " ")

"""The `rules` commands."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..datasets.core.text import Language, Text, translated
from .shared.options import DikesOption, read_tables
from .shared.outputs import Outputs
from .shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)

if TYPE_CHECKING:
    from ..training import Changes

app = typer.Typer(no_args_is_help=True, help="Show, check and compare rule files.")

RulesArgument = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A rule file. [default: the shipped one]")]

_MOST_LISTED = 20
_SOUND = translated("{file} can be used. Trees: {trees}.")
_CHANGES = translated("Pipes: {pipes}. From VB to FV: {to_fv}. From FV to VB: {to_vb}.")
_SAMPLE = translated("No cases were given, so these are made-up pipes on generated dikes.")
_DIFFER = {
    "trees": translated("Trees that differ: {names}"),
    "ranges": translated("Ranges that differ: {names}"),
    "settings": translated("Settings that differ: {names}"),
}
_HEADERS = {
    "old": translated("old"),
    "new": translated("new"),
    "old_tree": translated("old tree"),
    "new_tree": translated("new tree"),
    "pipes": translated("pipes"),
    "unsafe": translated("of which unsafe"),
}
_LISTED_COLUMNS = ("id", "old", "new", "medium", "material", "diameter_mm", "pressure_bar", "position", "offset_m")
_MORE = translated("... and {count} more; --format json lists all.")


@app.command()
def show(
    file: RulesArgument = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write printable flow charts here.")] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Print the trees in plain words."""
    from ..rules import load_rules
    from ..rules.wording import outline, subject

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        rules = load_rules(file)
        if out:
            from ..reports import rules_files

            written = Outputs(inputs=[file]).write_into(out, rules_files(rules, language=language))
    if output_format == "json":
        print_json(rules.model_dump(mode="json", by_alias=True, exclude_none=True) | {"files": written})
        return
    for name, tree in rules.trees.items():
        say(Text.join([name, subject(tree)], " · "), language)
        for line in outline(tree.rule, depth=1):
            say(line, language)
        say()
    say_written(written, language)


@app.command()
def check(file: RulesArgument = None, output_format: FormatOption = "text", language: LanguageOption = "en") -> None:
    """Find the errors in a rule file, and prove that it never favours a worse pipe, or show where it does."""
    from ..decision import check_common_sense
    from ..rules import check_rules

    with refusing_bad_input(output_format, language):
        rules, warnings = check_rules(file)
        sense = check_common_sense(rules)
    if output_format == "json":
        content = {"valid": True, "trees": list(rules.trees), "warnings": say_each(warnings, language)}
        print_json(content | {"common_sense": sense.as_dict(language)})
        return
    warn(warnings, language)
    say(_SOUND.format(file=file or rules.name, trees=len(rules.trees)), language)
    say(sense.text, language)


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A rule file.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Another rule file.")],
    cases: Annotated[Path | None, typer.Argument(metavar="[CASES]", help="A case set or a pipe table.")] = None,
    cases_option: Annotated[Path | None, typer.Option("--cases", metavar="FILE", help="The same as CASES.")] = None,
    dikes: DikesOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """List the pipes whose verdict differs between two rule files."""
    from ..rules import load_rules
    from ..training import compare_rules

    cases = cases or cases_option
    with refusing_bad_input(output_format, language):
        pipe_table, dike_table, _ = read_tables(cases, dikes) if cases else (None, None, None)
        changes = compare_rules(load_rules(old), load_rules(new), pipe_table, dike_table)
    if output_format == "json":
        print_json(changes.as_dict())
    else:
        _print_changes(changes, language, made_up=not cases)


def _print_changes(changes: "Changes", language: Language, *, made_up: bool) -> None:
    content = changes.as_dict()
    for key, wording in _DIFFER.items():
        if content[key]:
            say(wording.format(names=", ".join(content[key])), language)
    if made_up:
        say(_SAMPLE, language)
    say(_CHANGES.format(pipes=content["pipes"], to_fv=content["to_fv"], to_vb=content["to_vb"]), language)
    listed = changes.changed.filter(_LISTED_COLUMNS).head(_MOST_LISTED)
    if len(listed) == 0:
        return
    for table in (changes.summary(), listed):
        say()
        print_table([_HEADERS.get(name, name) for name in table.columns], table.itertuples(index=False), language)
    if len(changes.changed) > _MOST_LISTED:
        say(_MORE.format(count=len(changes.changed) - _MOST_LISTED), language)

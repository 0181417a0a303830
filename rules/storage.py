"""Loading and saving rule files."""

import hashlib
from pathlib import Path
from typing import Any

import yaml

from ..datasets.core.files import decode, read_bytes, write_files
from ..datasets.core.text import InputError, Text, line_number
from ..datasets.core.yaml_files import EXPONENT_RESOLVER, line_finder, parse_yaml
from .checks import doubts
from .schema import RuleSet

SHIPPED_RULES = Path(__file__).parent / "river_dikes.yaml"

_LINE_WIDTH = 120
_LONGEST_ONE_LINER = 110  # characters, which leaves room for the indent

_HEADING = """\
# dijkfilter rule file. FV: the pipe adds a negligible flood risk. VB: assess further.
# Find the tree for the pipe's medium and position, and follow `then` where the `if` holds.
# A pipe outside `ranges` is VB. After an edit, `holdout` and the counts on the leaves no longer apply.
"""


def load_rules(path: Path | str | None = None) -> RuleSet:
    """The rules in the file at `path`, or the shipped ones. Raises `InputError` if the file cannot be used."""
    path = SHIPPED_RULES if path is None else Path(path)
    content = read_bytes(path)
    rules = parse_yaml(decode(content, path), RuleSet, path)
    rules._file = path.name, hashlib.sha256(content).hexdigest()
    return rules


def check_rules(path: Path | str | None = None) -> tuple[RuleSet, list[Text]]:
    """The rules at `path`, or the shipped ones, and what is doubtful in them, each doubt with its line.

    Raises `InputError` if the file cannot be used.
    """
    path = SHIPPED_RULES if path is None else Path(path)
    rules = load_rules(path)
    line_of = line_finder(decode(read_bytes(path), path))
    messages = []
    for keys, doubt in doubts(rules):
        place = ".".join(map(str, keys[:2]))  # such as trees.G8; the line says the rest
        # Not raised: a doubt only names its place as an error does.
        messages.append(InputError(doubt, path, line_number(line_of(keys)), place).text)
    return rules, messages


def save_rules(rules: RuleSet, path: Path | str) -> None:
    """Write `rules` to `path`, as a file that `load_rules` reads back. Raises `InputError` if it cannot be written."""
    write_files({Path(path): rules_as_yaml(rules).encode()})


def rules_as_yaml(rules: RuleSet) -> str:
    """The text of the rule file, under a heading that says how to read it."""
    content = rules.model_dump(mode="json", by_alias=True, exclude_none=True)
    return _HEADING + yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=_LINE_WIDTH)


def with_file_name(rules: RuleSet, name: str) -> None:
    """Let reports name the file that these rules are about to be saved as."""
    _, sha256 = fingerprint(rules)
    rules._file = name, sha256


def fingerprint(rules: RuleSet) -> tuple[str, str]:
    """The name and SHA-256 of the rule file; for rules that were never saved, of the file they would make."""
    return rules._file or (rules.name, hashlib.sha256(rules_as_yaml(rules).encode()).hexdigest())


class _Dumper(yaml.SafeDumper):
    """Writes a leaf, a range or a short list on one line, and a bare verdict as one word."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_data(self, data: Any) -> Any:
        if isinstance(data, dict) and list(data) == ["verdict"]:
            data = data["verdict"]
        node = super().represent_data(data)
        if isinstance(node, yaml.CollectionNode):
            items = data.values() if isinstance(data, dict) else data
            is_flat = not any(isinstance(item, dict | list) for item in items)
            node.flow_style = is_flat and "if" not in data and len(str(data)) < _LONGEST_ONE_LINER
        return node


_Dumper.add_implicit_resolver(*EXPONENT_RESOLVER)

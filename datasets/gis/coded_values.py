"""A geodatabase's codes as the descriptions that ArcGIS shows: a diameter that is stored as 3 may mean 315 mm."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from lxml import etree

from ..core.records import Mask

_Element = etree._Element
_Descriptions = Mapping[str, str]  # by code


def with_descriptions(table: pd.DataFrame, layer: str, definitions: Iterable[str]) -> pd.DataFrame:
    """The table of this `layer` with a description for each code of a coded-value domain, and for each subtype.

    `definitions` holds the XML of the geodatabase's items. A value that its domain does not list stays as it is.
    Raises `ValueError` for a definition that is not plain XML.
    """
    items = [_parsed(text) for text in definitions if "<CodedValue" in text or "<GPFieldInfoEx" in text]
    domains = {
        item.findtext("DomainName"): _descriptions(item.iter("CodedValue"), "Code", "Name")
        for item in items
        if item.find("CodedValues") is not None
    }
    own = next((item for item in items if item.findtext("Name", "").lower() == layer.lower()), None)
    if own is None:
        return table
    result = table.copy()
    every_row = np.ones(len(table), bool)
    columns = {name.lower(): name for name in table.columns}

    def describe(field: str, descriptions: _Descriptions | None, rows: Mask) -> None:
        if descriptions and (column := columns.get(field.lower())):
            described = _described(table[column], descriptions)
            result[column] = result[column].astype(object).mask(rows, described)

    for field in own.iter("GPFieldInfoEx"):
        describe(field.findtext("Name", ""), domains.get(field.findtext("DomainName")), every_row)
    # Each subtype can give a field a domain of its own, in which the same code means something else.
    if subtype_column := columns.get(own.findtext("SubtypeFieldName", "").lower()):
        for subtype in own.iter("Subtype"):
            rows = (table[subtype_column] == float(subtype.findtext("SubtypeCode", "nan"))).to_numpy()
            for field in subtype.iter("SubtypeFieldInfo"):
                describe(field.findtext("FieldName", ""), domains.get(field.findtext("DomainName")), rows)
        describe(subtype_column, _descriptions(own.iter("Subtype"), "SubtypeCode", "SubtypeName"), every_row)
    return result


def _parsed(text: str) -> _Element:
    if "<!DOCTYPE" in text:
        raise ValueError("a definition has a DOCTYPE")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True)
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise ValueError("a definition is not XML") from error


def _descriptions(elements: Iterable[_Element], code_tag: str, name_tag: str) -> _Descriptions:
    return {one.findtext(code_tag, ""): name for one in elements if (name := one.findtext(name_tag))}


def _described(codes: pd.Series, descriptions: _Descriptions) -> pd.Series:
    by_code: dict[Any, str] = dict(descriptions)
    if pd.api.types.is_numeric_dtype(codes):
        for code, name in descriptions.items():
            with suppress(ValueError):
                # In the column's own precision: a float of 32 bits does not equal 0.1.
                by_code[float(np.float32(code) if codes.dtype == np.float32 else code)] = name
    return pd.Series([by_code.get(code, code) for code in codes.tolist()], index=codes.index, dtype=object)

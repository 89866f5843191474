"""The instructor's lists, such as the roster. They are read as any file is, but with advice fit for a command line."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ...errors import SurvkitWarning
from ...read import read_table

REMEDIES = {
    "cells": "Put quotation marks round any cell that has a comma in it, or save the list from a spreadsheet as CSV.",
    "sheet": "Save the sheet that you mean as a file of its own.",
}


def read_list(
    path: Path, columns: Sequence[str | Sequence[str]], header: str, misread: str, encoding: str | None = None
) -> pd.DataFrame:
    """`header` says what the file's first row should hold, and `misread` what to do if its letters come out wrong."""
    table = read_table(path, columns, encoding=encoding, remedies=REMEDIES | {"header": header, "encoding": misread})
    for place, skipped in table.attrs["skipped"].items():
        if place != "above the header":
            warnings.warn(f"{path.name}: {skipped} If that is a student's row, fill it in.", SurvkitWarning, 2)
    return table

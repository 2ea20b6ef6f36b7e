"""The tables of a campaign's report."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from salvo import _core
from salvo._errors import InputError, warn
from salvo._frames import frame_of
from salvo._keywords import FilePath

if TYPE_CHECKING:
    import pandas as pd


def load_campaign(folder: FilePath, table: str = "runs") -> pd.DataFrame:
    """Loads the folder of `salvo bench` as a table with a row for each run. It writes nothing.

    `table` may name any other table of `salvo report`, such as "groups", or "speedup" for a
    speedup study. What the report would note, such as missing runs, comes as warnings.
    """
    tables, warnings = _core.report_tables(os.fspath(folder))
    if table not in tables:
        raise InputError(f"{folder}: it has no table {table!r}, but {', '.join(tables)}")
    for warning in warnings:
        warn(warning)
    return frame_of(tables[table], texts=("instance", "group", "configuration", "trajectory"))

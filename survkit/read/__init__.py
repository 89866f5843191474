"""Files as people save them, turned into clean records.

A file passes through `source` (its bytes), `formats`, then `text`, `sheets` or `data_sets` (rows of cells), `edges`
(where the table starts and ends, by the `pattern` of its rows) and `table` (named columns). `records` and `counts` then
give the cells their meaning.
"""

from survkit.read.counts import read_counts
from survkit.read.records import read_records
from survkit.read.table import read_table

__all__ = ["read_counts", "read_records", "read_table"]

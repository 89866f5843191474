"""Run the steps of a very long table faster, without the steps knowing.

A step whose formula reads only its own row gives the same result on a block of rows as on all of them, and a block
stays in the processor's cache. NumPy lets go of the interpreter while it works, so threads share the load.
"""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from .steps import PLACEHOLDER, Array, Sheet, Step

LONG = 200_000  # rows, below which this is not worth starting
BLOCK = 65_536


def _reads_other_rows(step: Step) -> bool:
    return step.single or "\\text" in step.formula or any(match[2] for match in PLACEHOLDER.finditer(step.formula))


def own_columns(sheet: Sheet, names: Sequence[str], rows: int) -> dict[str, Array]:
    """The named columns, in arrays that share no memory with the sheet."""
    fresh = sheet.changed()

    def own(name: str) -> Array:
        return np.array(fresh[name]) if name in sheet.given else fresh[name]

    if rows < LONG:
        return {name: own(name) for name in names}
    needed = sheet.with_sources(names)
    running = [name for name, step in sheet.steps.items() if name in needed and _reads_other_rows(step)]
    whole = sheet.with_sources(running) | set(sheet.given)
    by_block = {name: np.empty(rows) for name in names if name not in whole}

    def fill(start: int) -> None:
        block = slice(start, start + BLOCK)
        part = Sheet(sheet.steps.values(), {n: fresh[n][block] if np.ndim(fresh[n]) else fresh[n] for n in whole})
        for name, column in by_block.items():
            column[block] = part[name]

    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        ready = {name: pool.submit(own, name) for name in sheet.given if name in names}
        for name in (name for name in sheet.steps if name in whole and name not in sheet.given):
            for need in sheet.steps[name].needs:
                if need in ready and need not in sheet.given:
                    ready[need].result()
            ready[name] = pool.submit(own, name)
        done = {name: future.result() for name, future in ready.items()} | by_block
        list(pool.map(fill, range(0, rows, BLOCK)))
    return {name: done[name] for name in names}

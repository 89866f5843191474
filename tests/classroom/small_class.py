"""An assignment that is quick to set and mark, and the made-up exports of learning platforms."""

from pathlib import Path

from survkit.exercises.small_data import Data

ROSTERS = Path(__file__).parents[1] / "inputs" / "rosters"
SMALL = """title = "Life tables"
[data]
source = "simulated"
size = 200
breaks = [0, 4, 8]
[[question]]
ask = "at-risk"
points = 20
"""
WITH_WORDS = SMALL.replace("points = 20", 'points = 17\n[[question]]\nid = "why"\ntext = "Why?"\npoints = 3')
WRONG = {"at-risk": [7, 900]}
# A: 1, 2+, 3, 3, 5, 6+, 7, 8, 9+, 12+. B: 1, 1, 2, 3+, 4, 4, 5, 6, 8+, 10+.
TWO_GROUPS = Data(
    counts={"start": [0, 2, 4, 6], "end": [2, 4, 6, 9], "deaths": [3, 3, 4, 3], "censored": [0, 2, 0, 2]},
    n=20,
    records={
        "time": [1, 2, 3, 3, 5, 6, 7, 8, 9, 12, 1, 1, 2, 3, 4, 4, 5, 6, 8, 10],
        "event": [1, 0, 1, 1, 1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 1, 1, 1, 1, 0, 0],
        "group": ["A"] * 10 + ["B"] * 10,
    },
    at=4.5,
)


def right(student):
    counts = student.data.counts
    return {"at-risk": [200, 200 - counts["deaths"][0] - counts["censored"][0]]}

"""Run the benchmarks in an environment of their own, since the peers need an older pandas than survkit does.

python benchmarks/run.py            all of them, in about twenty minutes
python benchmarks/run.py marking    those whose name has this word
"""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
VENV = HERE.parent / ".venv-benchmarks"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

if __name__ == "__main__":
    subprocess.check_call([sys.executable, "-m", "venv", VENV])
    peers = ["lifelines", "scipy", "statsmodels", "surpyval"]
    subprocess.check_call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", HERE.parent, *peers])
    sys.exit(subprocess.call([PYTHON, HERE / "compare.py", *sys.argv[1:]]))

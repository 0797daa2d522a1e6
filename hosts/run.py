"""Runs the problems, or those that are named, and fails if a value misses its reference."""
import sys
import time

import bar
import block
import cylinder
import dam
import ssnv232
from common import RESULTS, misses

PROBLEMS = {"bar": bar.main, "ssnv232": ssnv232.main, "cylinder": cylinder.main, "dam": dam.main,
            "block": block.main}

RESULTS.mkdir(parents=True, exist_ok=True)
for name in sys.argv[1:] or PROBLEMS:
    print(name, flush=True)
    began = time.monotonic()
    PROBLEMS[name]()
    print(f"  {time.monotonic() - began:.1f} s, {RESULTS / name}.png")
sys.exit(f"{len(misses)} missed" if misses else 0)

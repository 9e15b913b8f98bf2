"""Run a job's script:  python launch.py SCRIPT ORDER LOG

Nearly all of a job's objects belong to its libraries and live to its end. Searching them for
garbage, as they load and again at the exit, would take a fifth of a trial's time.
"""

import gc
import runpy
import sys

gc.set_threshold(100_000)
del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
gc.freeze()

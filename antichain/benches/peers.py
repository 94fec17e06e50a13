"""Times a Python peer for the benchmarks, which run this script.

Usage: peers.py JOB DIMENSION < POINTS, where POINTS holds little-endian doubles.
Prints the best time in seconds, and a count that the benchmark checks; or nothing, if the peer gave up.
"""

import sys
import time
from collections.abc import Callable

import numpy

PATIENCE = 5.0  # seconds

job, dimension = sys.argv[1], int(sys.argv[2])
# Both peers minimize. Negating beforehand spares them that work.
points = -numpy.frombuffer(sys.stdin.buffer.read(), dtype="<f8").reshape(-1, dimension)
work: Callable[[], int]

if job == "archive":
    import moarchiving

    # Its exact fractions serve only the hypervolume, which is not asked for.
    moarchiving.get_mo_archive.hypervolume_final_float_type = float
    moarchiving.get_mo_archive.hypervolume_computation_float_type = float
    rows = points.tolist()

    def work() -> int:
        archive = moarchiving.get_mo_archive(n_obj=dimension)
        deadline = time.perf_counter() + PATIENCE
        for row in rows:
            archive.add(row)
            if time.perf_counter() > deadline:
                sys.exit()
        return len(archive)

else:
    import moocore

    call = {"maxima": moocore.is_nondominated, "layers": moocore.pareto_rank}[job]

    def work() -> int:
        return int(call(points).sum())


times: list[float] = []
while sum(times) < 0.5 and len(times) < 200:
    start = time.perf_counter()
    count = work()
    times.append(time.perf_counter() - start)
print(min(times), count)

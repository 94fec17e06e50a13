"""Times moocore for the `maxima` benchmark, which runs this script.

Usage: moocore_maxima.py DIMENSION < POINTS, where POINTS holds little-endian doubles.
Prints the best time in seconds, and the size of the front.
"""

import sys
import time

import moocore
import numpy

# moocore minimizes unless told otherwise. Negating beforehand spares it that work.
points = -numpy.frombuffer(sys.stdin.buffer.read(), dtype="<f8").reshape(-1, int(sys.argv[1]))
times: list[float] = []
while sum(times) < 2 and len(times) < 200:
    start = time.perf_counter()
    is_maximal = moocore.is_nondominated(points)
    times.append(time.perf_counter() - start)
print(min(times), is_maximal.sum())

# Repairs the n x n matrix of doubles in a file, in place, and prints the median of the seconds that it took.
import sys
import time

import numpy
from statsmodels.stats.correlation_tools import corr_nearest

path, n = sys.argv[1], int(sys.argv[2])
wanted = numpy.fromfile(path).reshape(n, n)
seconds = []
while sum(seconds) < 1:
    start = time.perf_counter()
    result = corr_nearest(wanted)
    seconds.append(time.perf_counter() - start)
print(numpy.median(seconds))
result.tofile(path)

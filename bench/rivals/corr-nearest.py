# Repairs the n x n matrix of doubles in a file, in place, and prints the seconds that it took.
import sys
import time

import numpy
from statsmodels.stats.correlation_tools import corr_nearest

path, n = sys.argv[1], int(sys.argv[2])
wanted = numpy.fromfile(path).reshape(n, n)
start = time.perf_counter()
result = corr_nearest(wanted)
print(time.perf_counter() - start)
result.tofile(path)

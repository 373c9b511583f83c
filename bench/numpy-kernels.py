"""Prints the median seconds of NumPy's unchecked counterpart to each kernel. Arguments: DTYPE LENGTH [CASE...]"""
import json
import statistics
import sys
import timeit

import numpy

dtype, length = sys.argv[1], int(sys.argv[2])
a = numpy.sin(numpy.arange(length)).astype(dtype)
b = numpy.cos(numpy.arange(length)).astype(dtype)
out = numpy.empty_like(a)
with_gaps = a.copy()
with_gaps[numpy.arange(length) ** 2 % 1_000_003 % 100 == 0] = numpy.nan
cases = {
    "nanmean": lambda: numpy.nanmean(with_gaps),
    "nanmedian": lambda: numpy.nanmedian(with_gaps),
    "sum": a.sum,
    "firstException": lambda: numpy.isnan(a).any(),
    "dot": lambda: a.dot(b),
    "mul": lambda: numpy.multiply(a, b, out),
    "axpy": lambda: numpy.add(numpy.multiply(a, 1.5, out), b, out),
}
cases = {name: cases[name] for name in sys.argv[3:] or cases}
calls = max(1, 20_000_000 // length)
print(json.dumps({name: statistics.median(timeit.repeat(run, number=calls)) / calls for name, run in cases.items()}))

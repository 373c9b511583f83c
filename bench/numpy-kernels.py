"""Prints the median seconds of NumPy's unchecked counterpart to each kernel. Arguments: DTYPE LENGTH"""
import json
import statistics
import sys
import timeit

import numpy

dtype, length = sys.argv[1], int(sys.argv[2])
a = numpy.sin(numpy.arange(length)).astype(dtype)
b = numpy.cos(numpy.arange(length)).astype(dtype)
out = numpy.empty_like(a)
cases = {
    "sum": a.sum,
    "firstException": lambda: numpy.isnan(a).any(),
    "dot": lambda: a.dot(b),
    "mul": lambda: numpy.multiply(a, b, out),
    "axpy": lambda: numpy.add(numpy.multiply(a, 1.5, out), b, out),
}
calls = max(1, 20_000_000 // length)
print(json.dumps({name: statistics.median(timeit.repeat(run, number=calls)) / calls for name, run in cases.items()}))

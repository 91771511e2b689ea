"""Speed measurements. Run a module from the source folder: python -m benchmarks.kernels"""

"""The parts of scripts/benchmark.py. Each yields its figures."""

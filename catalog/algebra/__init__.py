"""GPM sets, invariants, representatives and sizes: plain integers, no I/O."""

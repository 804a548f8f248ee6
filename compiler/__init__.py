"""Builds `plantsim._step` from the package's own Python. See "The compiled step" in docs/architecture.md."""

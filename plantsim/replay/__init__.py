"""Measurements: a component run on a logger's file, set beside what was measured, and fitted to it."""

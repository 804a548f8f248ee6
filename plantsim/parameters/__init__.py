"""Checked parameters, and the quantities that they take."""

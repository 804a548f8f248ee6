"""A steam cycle by its entropy: what it makes of the heat, and what it must reject."""

from math import log

CLAPEYRON = 461.5 / 2.39e6  # 1/K: steam's gas constant over its latent heat near 45 °C


def saturation_at(temperature: float, pressure_ratio: float) -> float:
    """Where steam condenses at this multiple of its pressure at `temperature`.

    By Clausius and Clapeyron, within 0.5 K from 10 to 80 °C.
    """
    return 1.0 / (1.0 / temperature - CLAPEYRON * log(pressure_ratio))


def rejected_heat(heat: float, mean: float, exhaust: float, quality: float) -> float:
    """The exhaust's temperature times the entropy that the steam took up at `mean`, and that the cycle made.

    `quality` is the share of the reversible work that friction leaves (Gouy and Stodola). The result is
    identically the heat less the work, so it is no check on either.
    """
    taken_up = heat / mean
    generated = (1.0 - quality) * taken_up * (mean - exhaust) / exhaust
    return exhaust * (taken_up + generated)

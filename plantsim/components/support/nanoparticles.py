"""Particles that turn the liquid of a component's loops into a nanofluid."""

from plantsim.contract import Fraction, Parameters, parameter
from plantsim.materials.nanofluids import ParticleName


class Nanoparticles(Parameters):
    material: ParticleName = parameter("alumina", about="Of the particles")
    share: Fraction = parameter(about="Of the volume. It acts by mixture rules alone", gt=0, le=0.05)

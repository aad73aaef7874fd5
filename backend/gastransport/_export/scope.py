"""What an export covers, and states that stand for all of it."""

from dataclasses import dataclass

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import Array
from .._engine.engine import Engine

# With so many, the cut tables miss fewer than one state in a thousand.
STATES = 60_000
# Dirichlet's parameter: the smaller, the nearer a composition lies to an edge or a corner.
_CONCENTRATIONS = (1.0, 0.3, 0.05)


@dataclass(frozen=True)
class Scope:
    """`fractions` are by mole and in the engine's order. `order` has their places in the order that the user gave.

    A composition is covered if it is the default with up to the share `freedom` replaced by any other.
    """

    engine: Engine
    T: tuple[float, float]
    p: tuple[float, float]
    fractions: tuple[float, ...] = ()
    order: tuple[int, ...] = ()
    freedom: float = 1.0

    @property
    def components(self) -> list[Fluid]:
        return [self.engine.model.components[place] for place in self.order]

    def states(self, count: int = STATES) -> tuple[Array, Array, Array]:
        """T, p, and a row of fractions for each component. Some lie on the limits, which even sampling would miss."""
        random = np.random.default_rng(0)

        def between(low: float, high: float) -> Array:
            share, least = np.clip(random.uniform(-0.05, 1.05, count), 0, 1), max(low, 1e-5 * high)
            found = np.where(random.random(count) < 0.5, low + (high - low) * share, least * (high / least) ** share)
            return np.clip(found, low, high)

        T, p = between(*self.T), between(*self.p)
        if not self.fractions:
            return T, p, np.empty((0, count))
        other = random.gamma(random.choice(_CONCENTRATIONS, count), size=(len(self.fractions), count)) + 1e-9
        share = self.freedom * np.clip(random.uniform(-0.4, 2.0, count), 0, 1)
        return T, p, (1 - share) * np.array(self.fractions)[:, None] + share * other / other.sum(axis=0)

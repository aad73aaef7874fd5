"""The models that a pure fluid has, ours and CoolProp's together."""

from ..._base.fluids import FOUNDING_FLUIDS, OWN_FLUIDS, Fluid, ScaledSpecies
from ..._errors import TransportError, unknown_choice
from ..._papers import kestin_1984
from ..._terms.model import Model
from ..mixtures.model import mixture_model
from .alone import NAME, alone_model
from .pure_values import ESTIMATE
from .reference_correlations import LATEST
from .registry import default_model, find_model, models_of

# What `explain` calls their model, which a program may hand back.
_OF_ATOMS = (kestin_1984.NAME, f"{kestin_1984.NAME} + {NAME}")


def every_model(fluid: Fluid) -> list[Model]:
    """The default comes last."""
    if isinstance(fluid, ScaledSpecies):
        if fluid.is_radical:
            raise TransportError(f"{fluid.formula} is a radical, which is never a gas alone. Give it in a mixture.")
        return [mixture_model((fluid,), ESTIMATE)]
    theirs = [] if fluid in FOUNDING_FLUIDS else [alone_model(fluid)]
    return [*theirs, *models_of(fluid), *([default_model(fluid)] if fluid in OWN_FLUIDS else [])]


def pure_model(fluid: Fluid, name: object) -> Model:
    if fluid in FOUNDING_FLUIDS or (fluid in OWN_FLUIDS and name not in (NAME, ESTIMATE)):
        return find_model(fluid, name, () if fluid in FOUNDING_FLUIDS else (NAME,))
    if name not in (None, NAME, ESTIMATE, LATEST, *(_OF_ATOMS if fluid in kestin_1984.GASES else ())):
        raise unknown_choice(f"{fluid.formula} model", name, [NAME])
    return alone_model(fluid)

"""Every model, by fluid and name."""

from dataclasses import replace
from functools import cache

from ..._base.fluids import AIR, N2, Fluid
from ..._errors import unknown_choice
from ..._papers import assael_1990, hanley_ely_1973, millat_wakeham_1989, nuttall_ginnings_1957, stephan_laesecke_1985
from ..._terms.model import Correlation, Model
from .air import air_excess
from .at_pressure import at_pressure
from .evidence import as_it_holds, compressed_air_as_it_holds
from .joined import continued
from .later import LATER_MODELS, latest_model

LATEST = "latest"
# In order of preference. A fluid's default is built on the first of these, and continued by the next.
_FOUNDING = (
    *map(at_pressure, (*millat_wakeham_1989.MODELS, *assael_1990.MODELS, *hanley_ely_1973.MODELS)),
    *stephan_laesecke_1985.MODELS,
)
_MODELS = (*_FOUNDING, *nuttall_ginnings_1957.MODELS, *LATER_MODELS)
# An earlier release gave this name to nitrogen's default, and programs may have kept it.
_FORMER_DEFAULT_NAMES = {N2: "millat-wakeham-1989 + hanley-ely-1973"}


def models_of(fluid: Fluid) -> list[Model]:
    return [model for model in _MODELS if model.fluid is fluid]


@cache
def default_model(fluid: Fluid) -> Model:
    """The founding papers wherever they are in range and sound, and the latest references beyond."""
    founding, latest = [model for model in _FOUNDING if model.fluid is fluid], latest_model(fluid)
    first, *others = chain = [*founding, latest]

    def joined(output: str) -> Correlation:
        correlation = as_it_holds(fluid, output, first.dilute[output])
        for model in others:
            correlation = continued(correlation, model.dilute[output])
        return correlation

    if fluid is AIR:
        conductivity = continued(joined("conductivity"), latest.dilute["conductivity"], upwards=True)
        dilute = {**latest.dilute, "conductivity": conductivity}
        stated = {**latest.excess, "conductivity": air_excess(conductivity.uncertainty)}
        excess = {output: compressed_air_as_it_holds(output, dilute[output], term) for output, term in stated.items()}
    else:
        dilute, excess = {output: joined(output) for output in first.dilute}, dict(first.excess)
    name = " + ".join([*(model.name for model in founding), LATEST])
    citation = "; ".join(model.citation for model in chain)
    return replace(first, name=name, citation=citation, dilute=dilute, excess=excess, region=latest.region)


def find_model(fluid: Fluid, name: object) -> Model:
    default, latest = default_model(fluid), latest_model(fluid)
    if name is None or name == _FORMER_DEFAULT_NAMES.get(fluid):
        return default
    named = {model.name: model for model in models_of(fluid)} | {LATEST: latest}
    # A backend's `model` may be the name of several papers together.
    found = {latest.name: latest, default.name: default, **named}
    if not isinstance(name, str) or name.strip().lower() not in found:
        raise unknown_choice(f"{fluid.formula} model", name, named)
    return found[name.strip().lower()]

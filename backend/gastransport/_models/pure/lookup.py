"""One record of a fluid: its best, or the one that has a name."""

from ..._base.fluids import Fluid
from ..._papers import coolprop_calls
from ..._terms.record import TransportRecord
from .estimates import ESTIMATE, estimate_record
from .ranking import coolprop_record, published_records


def best_record(fluid: Fluid, output: str) -> TransportRecord:
    return next(iter(published_records(fluid, output)), None) or estimate_record(fluid, output)


def record_named(fluid: Fluid, output: str, name: str) -> TransportRecord | None:
    if name == coolprop_calls.NAME:
        return coolprop_record(fluid, output)
    if name == ESTIMATE:
        # It stays a model of the fluids for which it once was the default.
        return None if output in fluid.record.transport else estimate_record(fluid, output)
    return next((record for record in published_records(fluid, output) if record.name == name), None)

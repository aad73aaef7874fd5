"""The published records that each fluid has for a property, best first."""

from dataclasses import replace
from typing import NamedTuple

from ..._base.coolprop_loader import cached
from ..._base.fluids import Fluid, ScaledSpecies, component
from ..._papers import coolprop_calls, huber_2018, li_2024, martinek_2025
from ..._papers.coolprop_data import records_from_data
from ..._terms.excess import OlchowySengers
from ..._terms.model import Note
from ..._terms.record import Method, TransportRecord


class Fault(NamedTuple):
    """A known fault of a record, and what it adds to the record's relative uncertainty."""

    reason: str
    dilute: float = 0.0
    dense: float = 0.0


# NIST's report of 2018 replaces these papers' models by corresponding states, where it has the fluid.
_OLDER_CORRESPONDING_STATES = ("huber-2003", "klein-1997", "mclinden-2000")
_ESTER_VAPOUR = "the vapour's Prandtl number is over 1, where kinetic theory has about 0.8"
# By CoolProp's name of the fluid, the property and the paper. These give way to every other record.
_FAULTS = {
    ("n-Pentane", "viscosity", "quinones-cisneros-2006"): Fault(
        "the liquid is 18% low at 298 K, and a ninth of NIST's at 150 K", dense=0.85
    ),
    ("R22", "viscosity", "klein-1997"): Fault("the liquid is from 26% below NIST's to 6% above it", dense=0.05),
    ("R152A", "viscosity", "krauss-1996"): Fault("the liquid's formula turns unsound below 270 K"),
    ("R116", "conductivity", "huber-2003"): Fault("the cold gas is up to 66% above NIST's", dilute=0.3),
    ("R32", "conductivity", "huber-2003"): Fault("the gas is up to 8% from NIST's, and the warm liquid 6% above it"),
    ("R143a", "conductivity", "mclinden-2000"): Fault("the gas is 17% above NIST's at 500 K", dilute=0.05),
    ("OrthoHydrogen", "viscosity", "martinek-2025"): Fault(
        "the compressed liquid is several times as viscous as normal hydrogen's", dense=0.85
    ),
    # No other record can take the place of these, which rest on few measurements or none.
    ("R21", "viscosity", "martinek-2025"): Fault("the warm liquid is up to 23% below NIST's", dense=0.18),
    ("R115", "viscosity", "martinek-2025"): Fault("the cold liquid is up to 19% above NIST's", dense=0.05),
    ("R41", "viscosity", "martinek-2025"): Fault(
        "the gas is 20% below DIPPR's, and the liquid up to 51% below NIST's", 0.17, 0.5
    ),
    ("R41", "conductivity", "li-2024"): Fault("it is up to 25% from NIST's, and 38% from DIPPR's", 0.1, 0.15),
    ("PropyleneGlycol", "conductivity", "estimate"): Fault("the gas is 43% above DIPPR's", dilute=0.1),
    **{
        (f"Methyl{ester}", "conductivity", "li-2024"): Fault(_ESTER_VAPOUR, dilute=0.45)
        for ester in ("Oleate", "Linoleate")
    },
    **{
        (f"Methyl{ester}", "conductivity", "li-2024"): Fault(
            f"{_ESTER_VAPOUR}, and the liquid is up to 30% from NIST's", 0.45, 0.15
        )
        for ester in ("Linolenate", "Palmitate", "Stearate")
    },
}
# The spin of its nuclei hardly changes a fluid's viscosity, so one isomer may take the correlation of another.
_SAME_VISCOSITY_AS = {"OrthoHydrogen": "ParaHydrogen"}
_PARA_SHARE = 0.25


def _of_ortho_hydrogen(fluid: Fluid) -> tuple[TransportRecord, ...]:
    """The conductivity of orthohydrogen. Normal hydrogen is a quarter para, and the two forms collide alike."""
    normal, para = (records_from_data(component(name), "conductivity")[0] for name in ("Hydrogen", "ParaHydrogen"))
    if not (normal and para):
        return ()
    record = replace(
        normal,
        fluid=fluid,
        at_zero=lambda T: (normal.at_zero(T) - _PARA_SHARE * para.at_zero(T)) / (1 - _PARA_SHARE),
        critical=OlchowySengers.estimated(fluid),
        notes=(Note("Its conductivity follows from those of normal hydrogen and parahydrogen."),),
    )
    return (record,)


def known_fault(record: TransportRecord) -> Fault | None:
    fluid, output = record.fluid, record.output
    paper = fluid.record.transport[output][0]["name"] if record.name == coolprop_calls.NAME else record.name
    return _FAULTS.get((fluid.coolprop_name, output, paper))


def _rank(record: TransportRecord) -> int:
    if known_fault(record):
        return 5
    is_older = record.name in _OLDER_CORRESPONDING_STATES
    return {
        Method.CORRELATION: 0,
        Method.CORRESPONDING_STATES: 2 if is_older else 1,
        Method.ENTROPY_SCALING: 3,
        Method.GENERALIZED: 4,
    }[record.method]


@cached
def coolprop_record(fluid: Fluid, output: str) -> TransportRecord | None:
    """CoolProp's own choice, computed by CoolProp."""
    if output not in fluid.record.transport:
        return None
    twin = records_from_data(fluid, output)[0]
    return coolprop_calls.record(fluid, output, twin if twin and twin.method is Method.CORRESPONDING_STATES else None)


@cached
def published_records(fluid: Fluid, output: str) -> tuple[TransportRecord, ...]:
    """A dedicated correlation, then corresponding states, then entropy scaling. Each name stands once."""
    if isinstance(fluid, ScaledSpecies):
        return ()
    from_data = records_from_data(fluid, output)
    if not from_data and output == "viscosity" and (isomer := _SAME_VISCOSITY_AS.get(fluid.coolprop_name)):
        from_data = tuple(replace(one, fluid=fluid) for one in records_from_data(component(isomer), output) if one)
    if not from_data and (fluid.coolprop_name, output) == ("OrthoHydrogen", "conductivity"):
        from_data = _of_ortho_hydrogen(fluid)
    of_unknown_form = coolprop_record(fluid, output) if from_data and from_data[0] is None else None
    found = sorted(filter(None, (of_unknown_form, *from_data, huber_2018.record(fluid, output))), key=_rank)
    if output == "viscosity":
        scaled = martinek_2025.record(fluid)
    else:
        scaled = li_2024.record(fluid, next((record for record in found if record.compiles), None))
    by_name: dict[str, TransportRecord] = {}
    for record in sorted(filter(None, (*found, scaled)), key=_rank):
        by_name.setdefault(record.name, record)
    return tuple(by_name.values())

"""Nuttall and Ginnings' measurements of nitrogen, against each model."""

from typing import Any

import numpy as np

import gastransport as gt
from gastransport._base.numeric import ATMOSPHERE, ZERO_CELSIUS, Array
from gastransport.cli._figure import draw_deviations

from ..common.checks import Check, relative
from ..common.data import table

_t, _ATM, _printed = table("nuttall-ginnings-1957-table2", "t_degC", "p_atm", "observed_1e-4_W_cm_K")
_T, _P, _MEASURED = _t + ZERO_CELSIUS, _ATM * ATMOSPHERE, _printed * 1e-2
_CONVECTING = (_t == 50) & (_ATM == 100)


def _predictions() -> dict[str, Array]:
    names = [model.name for model in gt.models("N2") if "conductivity" in model.ranges][:-1]  # The last is the default.
    ours = {name: gt.conductivity("N2", _T, _P, model=name) for name in names}
    return ours


def checks() -> list[Check]:
    default = gt.conductivity("N2", _T, _P)
    sets = {
        "0.7 atm": (_ATM < 1, None),
        "50 and 100 atm, but for the next": ((_ATM > 1) & ~_CONVECTING, 1.2),
        "50 °C and 100 atm, where the cell convected": (_CONVECTING, 3.2),
    }
    found = [
        relative(f"Default, {name}", default[rows], _MEASURED[rows], bound) for name, (rows, bound) in sets.items()
    ]
    return found + [relative(f"{name}, every point", values, _MEASURED) for name, values in _predictions().items()]


def draw(figure: Any) -> None:
    default, predictions = gt.explain("N2", _T, _P), _predictions()
    del predictions["millat-wakeham-1989"]
    for axes, atm in zip(figure.subplots(1, 3, sharey=True), np.unique(_ATM), strict=True):
        on = _ATM == atm
        deviations = {name: (values / default.value - 1)[on] for name, values in predictions.items()}
        draw_deviations(axes, _T[on], default.uncertainty[on], deviations)
        axes.plot(_T[on], 100 * (_MEASURED / default.value - 1)[on], "ko", label="measured")
        axes.set(title=f"N2 at {atm:g} atm", xlabel="T [K]")
        axes.legend(fontsize="small").set_visible(atm < 1)
    figure.axes[0].set_ylabel("deviation from our default [%]")

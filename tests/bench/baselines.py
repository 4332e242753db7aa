"""What users would run instead: pandas, with pvlib or with a scipy fit."""

import importlib.util
import math
import warnings
from pathlib import Path
from typing import Callable

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import wrightomega

Method = Callable[[np.ndarray, np.ndarray], dict[str, float]]

HAS_PVLIB = importlib.util.find_spec("pvlib") is not None
if HAS_PVLIB:
    from pvlib.ivtools.utils import astm_e1036


def pvlib_key_points(voltage: np.ndarray, current: np.ndarray) -> dict[str, float]:
    try:
        found = astm_e1036(voltage, current)
    except (ValueError, SystemError):  # numpy 1.24 wraps a failed fit in the latter
        return {"isc_A": math.inf, "voc_V": math.inf, "pmp_W": math.inf}
    return {"isc_A": found["isc"], "voc_V": found["voc"], "pmp_W": found["pmp"]}


def scipy_fit(voltage: np.ndarray, current: np.ndarray) -> dict[str, float]:
    """Five parameters on the true current, from a good start."""
    top_v, top_a = voltage.max(), current.max()

    def residuals(p: np.ndarray) -> np.ndarray:
        iph, log_i0, a, rs, gsh = p[0], p[1] - top_v / p[2], p[2], abs(p[3]), p[4]
        divider = 1 + rs * gsh
        z = np.log(rs / (a * divider)) + log_i0 + (rs * iph + voltage) / (a * divider)
        return (iph - voltage * gsh) / divider - a / rs * wrightomega(z).real - current

    unit_ohm = top_v / top_a
    start = [top_a, math.log(top_a), top_v / 21, 0.05 * unit_ohm, 0.01 / unit_ohm]
    return {"rs_ohm": abs(least_squares(residuals, start, method="lm").x[3])}


def analyse(path: Path, method: Method) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pd.DataFrame(
            method(sweep["voltage_V"].to_numpy(), sweep["current_A"].to_numpy())
            for _, sweep in pd.read_csv(path).groupby("sweep", sort=False)
        )

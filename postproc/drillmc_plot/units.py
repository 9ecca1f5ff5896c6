"""The units in which values are shown, and their digits."""

import math

INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
POUND_FORCE = POUND * 9.80665
PSI = POUND_FORCE / INCH**2

# A metric unit, its oilfield counterpart, and the size of the second in the first.
# src/base/amount.c has the same pairs for the terminal.
FIELD = {
    "m": ("ft", FOOT),
    "mm": ("in", 1e3 * INCH),
    "m/h": ("ft/h", FOOT),
    "m/s": ("ft/s", FOOT),
    "mm/s": ("in/s", 1e3 * INCH),
    "s/m": ("s/ft", 1 / FOOT),
    "m/s2": ("ft/s2", FOOT),
    "kN": ("klbf", POUND_FORCE),
    "kN/m": ("lbf/ft", 1e-3 * POUND_FORCE / FOOT),
    "kN.m": ("kft.lbf", POUND_FORCE * FOOT),
    "MPa": ("ksi", PSI / 1e3),
    "bar": ("psi", PSI / 1e5),
    "GPa": ("Mpsi", PSI / 1e3),
    "kg/m3": ("ppg", POUND / (231 * INCH**3)),
    "N/m": ("lbf/in", POUND_FORCE / INCH),
    "N/m3": ("lbf/in3", POUND_FORCE / INCH**3),
    "N.s/m": ("lbf.s/ft", POUND_FORCE / FOOT),
    "N.s/m4": ("lbf.s/in4", POUND_FORCE / INCH**4),
    "N.m/rad": ("ft.lbf/rad", POUND_FORCE * FOOT),
    "N.m.s/rad": ("ft.lbf.s/rad", POUND_FORCE * FOOT),
}
TYPESET = str.maketrans({".": "·", " ": "·", "2": "²", "3": "³", "4": "⁴"})


def shown(units: str, scale: float, field: bool) -> tuple[str, float]:
    """The units to print and their factor from SI, given those that the file suggests."""
    if field and units in FIELD:
        units, size = FIELD[units]
        scale /= size
    return "" if units == "1" else units.replace("0.5", "½").translate(TYPESET), scale


def rounded(value: float, error: float = math.nan) -> str:
    """The value to the second digit of its error, or to four digits; never more than seven."""
    if not math.isfinite(value):
        return "–"
    known = math.isfinite(error) and error > 1e-9 * abs(value)
    if value == 0 and not known:
        return "0"
    size = math.floor(math.log10(abs(value) or error))
    decimals = min(1 - math.floor(math.log10(error)), 6 - size) if known else 3 - size
    if size >= 7 or (size < -4 and decimals > 6):
        text = f"{value:.{max(0, decimals + size)}e}"
    else:
        text = f"{round(value, decimals) + 0.0:.{max(0, decimals)}f}"
    return text.replace("-", "−")

"""The tables of "Held forces" in src/models/beam/README.md, from the map of one window."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

PAGE = Path(__file__).resolve().parents[3] / "src/models/beam/README.md"
WEIGHTS = (2.5, -2, 0.5)
PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


def row_of(title):
    """The numbers in the page's row of that title."""
    section = PAGE.read_text().split("\n## Held forces")[1].split("\n## ")[0]
    line, = re.findall(rf"^\| {re.escape(title)} \|(.*)\|$", section, re.MULTILINE)
    cells = [cell.translate(PLAIN).replace("·10", "e").replace(" %", "e-2") for cell in
             line.split("|") if "ω" not in cell]
    return [float(cell) for cell in cells]


def exponent(held, spring=0, steps=7, weights=(0, 0, 0), curving=0):
    """Growth + i x angle in a window of length 1, of a mode that is pulled back by a force held at
    the rate `held`, and at every step by its own `spring`."""
    h = 1 / steps
    q, v, *earlier = np.eye(5)
    lead = (1 - h) / 2 + curving * spring**2 * (1 - h**2) / 24
    force = -held**2 * (q + lead * v + np.dot(weights, earlier) / 12)
    for _ in range(steps):
        v = v + h * (force - spring**2 * q)
        q = q + h * v
    roots = np.linalg.eigvals([q, v, force, *earlier[:2]])
    return np.log(roots[np.abs(roots - np.exp(1j * np.hypot(held, spring))).argmin()])


@pytest.mark.parametrize("steps", [1, 7])
@pytest.mark.parametrize("x", [0.1, 0.42, 0.6, 1])
def test_numerov_s_term(x, steps):
    without, *others = (exponent(x, steps=steps, weights=weights)
                        for weights in ((0, 0, 0), WEIGHTS, (1, 0, 0), (3, -3, 1)))
    found = [without.imag / x - 1, others[0].imag / x - 1, *(-root.real / x for root in others)]
    assert row_of(str(x)) == approx(found, rel=0.05)


def test_the_term_lowers_the_stability_limit():
    def grows(x):
        """The characteristic polynomial of y+ - 2 y + y- = f, f = -x^2 (y + sum of w f / 12)."""
        rest = np.polymul([1, -2, 1], [1, *(x**2 / 12 * np.array(WEIGHTS))])
        return np.abs(np.roots(np.polyadd(rest, [x**2, 0, 0, 0, 0]))).max() > 1

    assert not grows(1.215) and grows(1.225)


@pytest.mark.parametrize("title, curving", [("without `curving`", 0), ("with it", 1)])
def test_curving(title, curving):
    share = 1e-2
    found = [exponent(share * x, x, curving=curving).real / x / share**2 for x in (0.2, 0.6)]
    assert row_of(title) == approx(found, rel=0.05)

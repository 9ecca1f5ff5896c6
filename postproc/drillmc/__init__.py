"""drillmc from Python: `Case(path).evaluate(table)` computes, and `open(path)` reads results.

All values are in SI.
"""

from .case import Case
from .errors import BadInput, Error, ModelWarning
from .results import open

__all__ = ["BadInput", "Case", "Error", "ModelWarning", "open"]

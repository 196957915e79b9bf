"""Round the factors of each large product to a grid on which float32 adds without error.

The order of the additions then does not matter, so a sentence gets the very same scores in any batch.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

STATE_STEPS, WEIGHT_STEPS = 256, 512


def on_grid(values: Array, steps: int = STATE_STEPS) -> Array:
    """Round in place."""
    values *= steps
    np.rint(values, out=values)
    values *= 1 / steps
    return values

"""Short names for NumPy's types."""
from typing import Any

from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]
Random = Generator

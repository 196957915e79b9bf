"""KorPar: Korean dependency parsing as constraint solving.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from korpar.errors import GrammarError, InputError, KorparError, LimitError, SolverError
from korpar.experiments.projectivity import compare_projectivity
from korpar.experiments.projectivity_report import ProjectivityReport, Trial
from korpar.forest import Forest
from korpar.parse import Morpheme, Parse, Violation, Word
from korpar.parser import Parser

__version__ = "0.1.0"

__all__ = [
    "Forest",
    "GrammarError",
    "InputError",
    "KorparError",
    "LimitError",
    "Morpheme",
    "Parse",
    "Parser",
    "ProjectivityReport",
    "SolverError",
    "Trial",
    "Violation",
    "Word",
    "compare_projectivity",
]

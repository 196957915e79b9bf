"""KorPar: Korean dependency parsing as constraint solving.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from korpar.errors import GrammarError, InputError, KorparError, LimitError, ModelError, SolverError
from korpar.experiments.evaluation import Evaluation, evaluate
from korpar.experiments.projectivity import compare_projectivity
from korpar.experiments.projectivity_report import ProjectivityReport, Trial
from korpar.forest import Forest
from korpar.parse import Morpheme, Parse, Violation, Word
from korpar.parser import Parser
from korpar.ranking.lookup import case_frames
from korpar.ranking.park.case_frame import CaseFrame
from korpar.training import train

__version__ = "0.1.0"

__all__ = [
    "CaseFrame",
    "Evaluation",
    "Forest",
    "GrammarError",
    "InputError",
    "KorparError",
    "LimitError",
    "ModelError",
    "Morpheme",
    "Parse",
    "Parser",
    "ProjectivityReport",
    "SolverError",
    "Trial",
    "Violation",
    "Word",
    "case_frames",
    "compare_projectivity",
    "evaluate",
    "train",
]

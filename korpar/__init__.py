"""KorPar: Korean dependency parsing as constraint solving.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from korpar.checking import Fault, check
from korpar.diagnosis import Violation
from korpar.errors import GrammarError, InputError, KorparError, LimitError, ModelError, SolverError
from korpar.experiments.evaluation import Evaluation, evaluate
from korpar.experiments.projectivity import compare_projectivity
from korpar.experiments.projectivity_report import ProjectivityReport, Trial
from korpar.forest import Ambiguity, Choice, Forest
from korpar.formats import dumps
from korpar.formats.nltk import to_nltk
from korpar.parse import Licence, Morpheme, Parse, Word
from korpar.parser import Parser
from korpar.ranking.lookup import case_frames
from korpar.ranking.park.case_frame import CaseFrame
from korpar.suites import SuiteReport, run_suite
from korpar.training import train

__version__ = "0.1.0"

__all__ = [
    "Ambiguity",
    "CaseFrame",
    "Choice",
    "Evaluation",
    "Fault",
    "Forest",
    "GrammarError",
    "InputError",
    "KorparError",
    "Licence",
    "LimitError",
    "ModelError",
    "Morpheme",
    "Parse",
    "Parser",
    "ProjectivityReport",
    "SolverError",
    "SuiteReport",
    "Trial",
    "Violation",
    "Word",
    "case_frames",
    "check",
    "compare_projectivity",
    "dumps",
    "evaluate",
    "run_suite",
    "to_nltk",
    "train",
]

"""The package clingo that scripts import. Its terms work. The rest can be named, and fails when it is used."""
import abc
import functools
import importlib.machinery
import sys
import types
from typing import Any, Dict, Tuple

from .parsing import parse_term
from .symbols import Function, Infimum, Number, OrderedEnum, String, Supremum, Symbol, SymbolType, Tuple_

VERSION = (5, 8, 0)

TERMS = {
    "Function": Function, "Infimum": Infimum, "Number": Number, "String": String, "Supremum": Supremum,
    "Symbol": Symbol, "SymbolType": SymbolType, "Tuple_": Tuple_, "parse_term": parse_term,
    "Tuple": Tuple_,  # its name before clingo 5.5
}

# What each module exports. The package itself has the names of these too.
GATHERED = {
    "application": "Application ApplicationOptions Flag clingo_main",
    "backend": "Backend HeuristicType Observer TheorySequenceType",
    "configuration": "Configuration",
    "control": "BackendType Control",
    "core": "Logger MessageCode OrderedEnum TruthValue version",
    "propagator": """Assignment PropagateControl PropagateInit Propagator PropagatorCheckMode PropagatorUndoMode
        Trail""",
    "solving": "Model ModelType SolveControl SolveHandle SolveResult",
    "statistics": "StatisticsArray StatisticsMap StatisticsValue",
    "symbol": " ".join(TERMS),
    "symbolic_atoms": "SymbolicAtom SymbolicAtoms",
    "theory_atoms": "TheoryAtom TheoryElement TheoryTerm TheoryTermType",
}
SEPARATE = {
    "ast": """AST ASTSequence ASTType ASTValue Aggregate AggregateFunction BinaryOperation BinaryOperator
        BodyAggregate BodyAggregateElement BooleanConstant Comment CommentType Comparison ComparisonOperator
        ConditionalLiteral Defined Definition Disjunction Edge External Function Guard HeadAggregate
        HeadAggregateElement Heuristic Id Interval Literal Location Minimize Pool Position Program ProgramBuilder
        ProjectAtom ProjectSignature Rule Script ShowSignature ShowTerm Sign StrSequence SymbolicAtom SymbolicTerm
        TheoryAtom TheoryAtomDefinition TheoryAtomElement TheoryAtomType TheoryDefinition TheoryFunction TheoryGuard
        TheoryGuardDefinition TheoryOperatorDefinition TheoryOperatorType TheorySequence TheorySequenceType
        TheoryTermDefinition TheoryUnparsedTerm TheoryUnparsedTermElement Transformer UnaryOperation UnaryOperator
        Variable parse_files parse_string""",
    "script": "Script enable_python register_script",
    "theory": "Theory",
    "util": "Slice SlicedSequence",
}


def version() -> Tuple[int, int, int]:
    return VERSION


def enable_python() -> None:
    """Has nothing to do, as Python is running."""


WORKING: Dict[str, Dict[str, Any]] = {
    "symbol": TERMS,
    "core": {"OrderedEnum": OrderedEnum, "version": version},
    "script": {"enable_python": enable_python},
}


def refusal(name: str) -> str:
    return f"{name} is not available: fp2ground gives functions only the terms of clingo's API"


class Absent(abc.ABCMeta):
    """The type of what is left out. Each such thing is a class, as that serves annotations and subclasses."""

    def __call__(cls, *arguments: object, **named: object) -> Any:
        if Placeholder in cls.__bases__:
            raise NotImplementedError(refusal(cls.__qualname__))
        return super().__call__(*arguments, **named)  # a subclass is the user's, and may need nothing of its base

    def __getattr__(cls, name: str) -> "Absent":
        """Gives the members of enumerations, which stand in tables and as defaults."""
        if name.startswith("_") or Placeholder not in cls.__bases__:
            raise AttributeError(f"type object {cls.__name__!r} has no attribute {name!r}")
        return absent(f"{cls.__qualname__}.{name}")

    def __str__(cls) -> str:
        # Its text would be wrong, and could end up in a term.
        if Placeholder in cls.__bases__:
            raise NotImplementedError(refusal(cls.__qualname__))
        return super().__repr__()


class Placeholder:
    """The base of each absent class, which the instances of the user's subclasses fall back on."""

    def __init__(self, *arguments: object, **named: object) -> None:
        if arguments or named:
            raise NotImplementedError(refusal(f"the base of {type(self).__name__}"))

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}, and {refusal('its base')}")


@functools.lru_cache(maxsize=None)  # a name stands for the same thing each time
def absent(path: str) -> Absent:
    return Absent(path.rpartition(".")[2], (Placeholder,), {"__qualname__": path})


def new_module(name: str) -> types.ModuleType:
    module = types.ModuleType(name)
    module.__spec__ = importlib.machinery.ModuleSpec(name, None)  # for those who ask whether clingo is installed
    sys.modules[name] = module
    return module


def install() -> None:
    package = new_module("clingo")
    vars(package).update(__path__=[], __version__=".".join(map(str, VERSION)))
    gathered: Dict[str, Any] = {}
    modules = {}
    for part, names in {**GATHERED, **SEPARATE}.items():
        working = WORKING.get(part, {})
        exported = {name: working.get(name) or absent(f"clingo.{part}.{name}") for name in names.split()}
        modules[part] = new_module("clingo." + part)
        vars(modules[part]).update(exported, __all__=list(exported))
        if part in GATHERED:
            gathered.update(exported)
    # clingo's modules import from each other, and some scripts take a name from the wrong one.
    for module in modules.values():
        vars(module).update({**gathered, **vars(module)})
    vars(package).update(gathered, **modules)
    vars(package).update(__all__=[*gathered, *GATHERED])

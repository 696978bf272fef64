"""Terms, as clingo.symbol has them."""
import enum
import functools
import operator
from typing import Any, Iterable, List, Tuple


@functools.total_ordering
class OrderedEnum(enum.Enum):
    def __lt__(self, other: Any) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return bool(self.value < other.value)


class SymbolType(OrderedEnum):
    Function = 5
    Infimum = 0
    Number = 1
    String = 4
    Supremum = 7


# Looking a member up in its enumeration is slow, and each term needs several.
NUMBER = SymbolType.Number
STRING = SymbolType.String
FUNCTION = SymbolType.Function

ESCAPES = str.maketrans({'"': '\\"', "\\": "\\\\", "\n": "\\n"})


@functools.total_ordering
class Symbol:
    __slots__ = ("_type", "_value", "_arguments", "_positive")

    def __init__(
        self, kind: SymbolType, value: Any = 0, arguments: Tuple["Symbol", ...] = (), positive: bool = True
    ) -> None:
        """The value is the number, the string or the name."""
        self._type = kind
        self._value = value
        self._arguments = arguments
        self._positive = positive

    def _require(self, kind: SymbolType) -> None:
        if self._type is not kind:
            raise RuntimeError(f"{self} is no {kind.name.lower()}")

    @property
    def type(self) -> SymbolType:
        return self._type

    @property
    def number(self) -> int:
        self._require(NUMBER)
        return int(self._value)

    @property
    def string(self) -> str:
        self._require(STRING)
        return str(self._value)

    @property
    def name(self) -> str:
        self._require(FUNCTION)
        return str(self._value)

    @property
    def arguments(self) -> List["Symbol"]:
        self._require(FUNCTION)
        return list(self._arguments)

    @property
    def positive(self) -> bool:
        self._require(FUNCTION)
        return self._positive

    @property
    def negative(self) -> bool:
        return not self.positive

    def match(self, name: str, arity: int, positive: bool = True) -> bool:
        found = (self._type, self._value, len(self._arguments), self._positive)
        return found == (FUNCTION, name, arity, positive)

    def _key(self) -> Tuple[object, ...]:
        # Constants sort after numbers and before strings, and compound terms after those.
        is_constant = self._type is FUNCTION and not self._arguments
        rank = NUMBER.value + 1 if is_constant else self._type.value
        return rank, not self._positive, len(self._arguments), self._value, self._arguments

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Symbol):
            return NotImplemented
        return self._key() == other._key()

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Symbol):
            return NotImplemented
        return self._key() < other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        if self._type is NUMBER:
            return str(self._value)
        if self._type is STRING:
            return '"' + self.string.translate(ESCAPES) + '"'
        if self._type is not FUNCTION:
            return "#inf" if self._type is SymbolType.Infimum else "#sup"
        signed = self.name if self._positive else "-" + self.name
        if self.name and not self._arguments:
            return signed
        comma = "," if not self.name and len(self._arguments) == 1 else ""
        return f"{signed}({','.join(map(str, self._arguments))}{comma})"

    def __repr__(self) -> str:
        if self._type is FUNCTION:
            return f"Function({self.name!r}, {self.arguments!r}, {self._positive!r})"
        if self._type is NUMBER or self._type is STRING:
            return f"{self._type.name}({self._value!r})"
        return self._type.name


Infimum = Symbol(SymbolType.Infimum)
Supremum = Symbol(SymbolType.Supremum)


def Number(number: int) -> Symbol:
    value = int(operator.index(number))  # NumPy's integers are no int
    if not -2**31 <= value < 2**31:
        raise OverflowError(f"{value} does not fit 32 bits")
    return Symbol(NUMBER, value)


def String(string: str) -> Symbol:
    if not isinstance(string, str):
        raise TypeError(f"{string!r} is no string")
    # A subclass, such as an enumeration of strings, counts by its characters.
    return Symbol(STRING, str.__str__(string))


def Function(name: str, arguments: Iterable[object] = (), positive: bool = True) -> Symbol:
    return Symbol(FUNCTION, String(name).string, tuple(map(as_symbol, arguments)), bool(positive))


def Tuple_(arguments: Iterable[object]) -> Symbol:
    return Function("", arguments)


def as_symbol(value: object) -> Symbol:
    """Takes plain values too, as clingo before 5.5 does."""
    if isinstance(value, Symbol):
        return value
    if isinstance(value, int):
        return Number(value)
    if isinstance(value, str):
        return String(value)
    if isinstance(value, tuple):
        return Tuple_(value)
    raise TypeError(f"{value!r} is no term")

"""Converts terms from and to JSON. wire.go describes how they are written."""
from typing import Any, List

from .symbols import FUNCTION, NUMBER, STRING, Infimum, Supremum, Symbol, SymbolType, as_symbol

# Go's reader of JSON takes 10,000 levels, of which an answer needs a few for itself.
DEEPEST = 9_996


def decode(wire: Any) -> Symbol:
    kind = type(wire)
    if kind is int:
        return Symbol(NUMBER, wire)
    if kind is str:
        return Symbol(STRING, wire)
    if kind is bool:
        return Supremum if wire else Infimum
    # A recursion through map would take the stack of C, whose overflow is a crash.
    arguments = []
    for argument in wire[2:]:
        arguments.append(decode(argument))
    return Symbol(FUNCTION, wire[0], tuple(arguments), wire[1])


def encode(symbol: Symbol, depth: int = 0) -> object:
    kind = symbol._type
    if kind is NUMBER or kind is STRING:
        return symbol._value
    if kind is not FUNCTION:
        return kind is SymbolType.Supremum
    if depth > DEEPEST:
        raise RecursionError(f"the value is nested more than {DEEPEST} deep")
    wire = [symbol._value, symbol._positive]
    for argument in symbol._arguments:
        wire.append(encode(argument, depth + 1))
    return wire


def encode_result(result: Any) -> List[object]:
    """A tuple with plain values in it is one term, as in clingo before 5.5. Other sequences give each value."""
    is_plain_tuple = isinstance(result, tuple) and not all(isinstance(item, Symbol) for item in result)
    if is_plain_tuple or isinstance(result, str) or not hasattr(result, "__iter__"):
        result = [result]
    return [encode(as_symbol(item)) for item in result]

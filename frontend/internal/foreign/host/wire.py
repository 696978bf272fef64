"""Converts terms from and to JSON. wire.go describes how they are written."""
from typing import Any, List

from .symbols import FUNCTION, NUMBER, STRING, Infimum, Supremum, Symbol, SymbolType, as_symbol


def decode(wire: Any) -> Symbol:
    kind = type(wire)
    if kind is int:
        return Symbol(NUMBER, wire)
    if kind is str:
        return Symbol(STRING, wire)
    if kind is bool:
        return Supremum if wire else Infimum
    return Symbol(FUNCTION, wire[0], tuple(map(decode, wire[2:])), wire[1])


def encode(symbol: Symbol) -> object:
    kind = symbol._type
    if kind is FUNCTION:
        return [symbol._value, symbol._positive, *map(encode, symbol._arguments)]
    if kind is NUMBER or kind is STRING:
        return symbol._value
    return kind is SymbolType.Supremum


def encode_result(result: Any) -> List[object]:
    """A tuple with plain values in it is one term, as in clingo before 5.5. Other sequences give each value."""
    is_plain_tuple = isinstance(result, tuple) and not all(isinstance(item, Symbol) for item in result)
    if is_plain_tuple or isinstance(result, str) or not hasattr(result, "__iter__"):
        result = [result]
    return [encode(as_symbol(item)) for item in result]

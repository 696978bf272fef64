"""Runs a program's Python functions for fp2ground, with clingo's API for terms.

The first line of input lists the scripts. Each further line is a batch of calls.
terms.go describes how terms are written.
"""
import enum
import functools
import json
import os
import re
import sys
import threading
import time
import traceback
import types


class SymbolType(enum.IntEnum):
    Infimum = 0
    Number = 1
    String = 4
    Function = 5
    Supremum = 7


@functools.total_ordering
class Symbol:
    __slots__ = ("type", "_value", "_arguments", "_positive")

    def __init__(self, kind, value=0, arguments=(), positive=True):
        self.type = kind
        self._value = value
        self._arguments = arguments
        self._positive = positive

    def _as(self, kind, value):
        if self.type is not kind:
            raise RuntimeError(f"{self} is no {kind.name.lower()}")
        return value

    number = property(lambda self: self._as(SymbolType.Number, self._value))
    string = property(lambda self: self._as(SymbolType.String, self._value))
    name = property(lambda self: self._as(SymbolType.Function, self._value))
    arguments = property(lambda self: self._as(SymbolType.Function, list(self._arguments)))
    positive = property(lambda self: self._as(SymbolType.Function, self._positive))
    negative = property(lambda self: not self.positive)

    def match(self, name, arity, positive=True):
        found = (self.type, self._value, len(self._arguments), self._positive)
        return found == (SymbolType.Function, name, arity, positive)

    def _key(self):
        # Constants sort before strings, and compound terms after them.
        is_constant = self.type is SymbolType.Function and not self._arguments
        rank = 2 if is_constant else int(self.type)
        return rank, not self._positive, len(self._arguments), self._value, self._arguments

    def __eq__(self, other):
        return isinstance(other, Symbol) and self._key() == other._key()

    def __lt__(self, other):
        return self._key() < other._key()

    def __hash__(self):
        return hash(self._key())

    def __repr__(self):
        if self.type is SymbolType.Number:
            return str(self._value)
        if self.type is SymbolType.String:
            return '"' + re.sub(r'["\\]', r"\\\g<0>", self._value).replace("\n", "\\n") + '"'
        if self.type is not SymbolType.Function:
            return "#inf" if self.type is SymbolType.Infimum else "#sup"
        name = self._value if self._positive else "-" + self._value
        if self._value and not self._arguments:
            return name
        comma = "," if not self._value and len(self._arguments) == 1 else ""
        return f"{name}({','.join(map(repr, self._arguments))}{comma})"


Infimum = Symbol(SymbolType.Infimum)
Supremum = Symbol(SymbolType.Supremum)


def Number(number):
    if not isinstance(number, int):
        raise TypeError(f"{number!r} is no integer")
    if not -2**31 <= number < 2**31:
        raise OverflowError(f"{number} does not fit 32 bits")
    return Symbol(SymbolType.Number, int(number))


def String(string):
    if not isinstance(string, str):
        raise TypeError(f"{string!r} is no string")
    return Symbol(SymbolType.String, string)


def Function(name, arguments=(), positive=True):
    return Symbol(SymbolType.Function, String(name).string, tuple(map(as_symbol, arguments)), bool(positive))


def Tuple_(arguments):
    return Function("", arguments)


def as_symbol(value):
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


def parse_term(string, logger=None, message_limit=20):
    """Reads a ground term that has no arithmetic."""
    tokens = re.findall(r'"(?:[^"\\]|\\.)*"|#?[\w\']+|\S', string)[::-1]

    def skip(token):
        return bool(tokens) and tokens[-1] == token and tokens.pop()

    def read_arguments():
        """Returns them, and whether the last has no comma after it."""
        arguments = []
        while not skip(")"):
            arguments.append(read())
            if skip(")"):
                return arguments, True
            if not skip(","):
                raise ValueError
        return arguments, False

    def read():
        token = tokens.pop()
        if token == "-":
            inner = read()
            if inner.type is SymbolType.Number:
                return Number(-inner.number)
            return Function(inner.name, inner.arguments, inner.negative)
        if token == "(":
            arguments, bare = read_arguments()
            return arguments[0] if bare and len(arguments) == 1 else Tuple_(arguments)
        if len(token) > 1 and token[0] == '"':
            return String(re.sub(r"\\(.)", lambda m: m[1].replace("n", "\n"), token[1:-1]))
        if re.match(r"_*[a-z]", token):
            return Function(token, read_arguments()[0] if skip("(") else ())
        return {"#inf": Infimum, "#sup": Supremum}.get(token) or Number(int(token))

    try:
        term = read()
    except (IndexError, ValueError):
        tokens.append("?")
    if tokens:
        raise RuntimeError(f"cannot parse the term {string!r}")
    return term


def decode(wire):
    kind = type(wire)
    if kind is int:
        return Symbol(SymbolType.Number, wire)
    if kind is str:
        return Symbol(SymbolType.String, wire)
    if kind is bool:
        return Supremum if wire else Infimum
    return Symbol(SymbolType.Function, wire[0], tuple(map(decode, wire[2:])), wire[1])


def encode(symbol):
    if symbol.type is SymbolType.Function:
        return [symbol._value, symbol._positive, *map(encode, symbol._arguments)]
    if symbol.type is SymbolType.Number or symbol.type is SymbolType.String:
        return symbol._value
    return symbol.type is SymbolType.Supremum


def values_of(result):
    """A tuple with plain values in it is one term, as in clingo before 5.5. Any other sequence gives each of its values."""
    is_plain_tuple = isinstance(result, tuple) and not all(isinstance(item, Symbol) for item in result)
    if is_plain_tuple or isinstance(result, str) or not hasattr(result, "__iter__"):
        result = [result]
    return [encode(as_symbol(item)) for item in result]


def describe(error):
    text = f"{type(error).__name__}: {error}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != "<string>"]
    return text + (f" ({frames[-1].filename}:{frames[-1].lineno})" if frames else "")


def install_clingo():
    api = {item.__name__: item for item in (Symbol, SymbolType, Number, String, Function, Tuple_, parse_term)}
    api.update(Tuple=Tuple_, Infimum=Infimum, Supremum=Supremum)
    for name in ("clingo", "clingo.symbol"):
        sys.modules[name] = types.ModuleType(name)
        vars(sys.modules[name]).update(api)
    sys.modules["clingo"].symbol = sys.modules["clingo.symbol"]


def load(scripts, namespace):
    for index, script in enumerate(scripts):
        sys.path.insert(0, os.path.dirname(os.path.abspath(script["file"])))
        namespace["__file__"] = script["file"]
        earlier_main = namespace.get("main")
        try:
            exec(compile("\n" * (script["line"] - 1) + script["code"], script["file"], "exec"), namespace)
        except BaseException as error:
            return {"Script": index, "Failure": describe(error)}
        if script["inline"] and namespace.get("main") is not earlier_main:
            return {"Script": index, "Failure": "a script with main is not supported; use --part or #include <incmode>"}
    return {"Names": [name for name, value in namespace.items() if callable(value)]}


def call(namespace, wire):
    try:
        return values_of(namespace[wire[0]](*map(decode, wire[2:])))
    except BaseException as error:
        return describe(error)


def end_with(parent):
    """Ends a function that hangs, if fp2ground is killed before it can."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def serve():
    # The user's code must not reach the two pipes: it reads nothing, and prints to standard error.
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.setrecursionlimit(20000)
    threading.Thread(target=end_with, args=(os.getppid(),), daemon=True).start()
    install_clingo()

    module = sys.modules["functions"] = types.ModuleType("functions")
    print(json.dumps(load(json.loads(requests.readline()), vars(module))), file=replies, flush=True)
    for line in requests:
        print(json.dumps([call(vars(module), wire) for wire in json.loads(line)]), file=replies, flush=True)


try:
    serve()
except (KeyboardInterrupt, BrokenPipeError):
    pass  # fp2ground has been stopped too, and says so

"""parse_term, which reads a ground term and works out its arithmetic."""
import operator
import re
from typing import Callable, Dict, List, Tuple

from .symbols import NUMBER, Function, Infimum, Number, String, Supremum, Symbol, Tuple_

NAME = r"[_']*[a-z][A-Za-z0-9_']*"
QUOTED = r'"(?:[^"\\\n]|\\["\\n])*"'
INTEGER = r"0x[0-9A-Fa-f]+|0o[0-7]+|0b[01]+|0|[1-9][0-9]*"
TOKEN = rf"{NAME}|{QUOTED}|{INTEGER}|#[a-z]+|\*\*|[^ \t\r\n]"
END = ""

EXTREMES = {"#inf": Infimum, "#infimum": Infimum, "#sup": Supremum, "#supremum": Supremum}


def divide(left: int, right: int) -> int:
    """Rounds towards zero, where Python rounds down."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def remainder(left: int, right: int) -> int:
    return left - right * divide(left, right)


def power(base: int, exponent: int) -> int:
    if exponent < 0:
        return 0
    if abs(base) > 1 and exponent > 31:
        raise OverflowError(f"{base}**{exponent} does not fit 32 bits")  # before it takes minutes to find that out
    return int(base**exponent)


# Each operator has its precedence, and binds the tighter, the higher that is.
INFIXES: Dict[str, Tuple[int, Callable[[int, int], int]]] = {
    "^": (1, operator.xor),
    "?": (2, operator.or_),
    "&": (3, operator.and_),
    "+": (4, operator.add),
    "-": (4, operator.sub),
    "*": (5, operator.mul),
    "/": (5, divide),
    "\\": (5, remainder),
    "**": (6, power),
}


class Reader:
    def __init__(self, text: str) -> None:
        # The next token is the last.
        self.tokens: List[str] = [END, *reversed(re.findall(TOKEN, text))]

    def skip(self, token: str) -> bool:
        found = self.tokens[-1] == token
        if found:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.skip(token):
            raise unexpected(self.tokens[-1])

    def term(self, least: int = 0) -> Symbol:
        """Reads as far as operators have at least some precedence."""
        left = self.operand()
        while self.tokens[-1] in INFIXES and INFIXES[self.tokens[-1]][0] >= least:
            token = self.tokens.pop()
            precedence, operation = INFIXES[token]
            groups_right = token == "**"
            right = self.term(precedence if groups_right else precedence + 1)
            left = Number(operation(left.number, right.number))
        return left

    def operand(self) -> Symbol:
        token = self.tokens.pop()
        if token == "-":
            return self.negated()
        if token == "~":
            return Number(~self.operand().number)
        if token == "|":
            inner = self.term()
            self.expect("|")
            return Number(abs(inner.number))
        if token == "(":
            return self.parenthesised()
        if token in EXTREMES:
            return EXTREMES[token]
        if re.fullmatch(INTEGER, token):
            return Number(int(token, 0))
        if re.fullmatch(QUOTED, token):
            return String(re.sub(r"\\(.)", lambda escape: escape[1].replace("n", "\n"), token[1:-1]))
        if re.fullmatch(NAME, token):
            return Function(token, self.arguments() if self.skip("(") else ())
        raise unexpected(token)

    def negated(self) -> Symbol:
        # The least integer has no opposite, so a number takes its sign at once.
        if re.fullmatch(INTEGER, self.tokens[-1]):
            return Number(-int(self.tokens.pop(), 0))
        inner = self.operand()
        if inner.type is NUMBER:
            return Number(-inner.number)
        return Function(inner.name, inner.arguments, inner.negative)

    def arguments(self) -> List[Symbol]:
        if self.skip(")"):
            return []
        arguments = [self.term()]
        while self.skip(","):
            arguments.append(self.term())
        self.expect(")")
        return arguments

    def parenthesised(self) -> Symbol:
        """Reads a tuple, or else one term with no comma after it."""
        items = []
        more = not self.skip(",")
        while more and self.tokens[-1] != ")":
            items.append(self.term())
            more = self.skip(",")
        self.expect(")")
        return items[0] if len(items) == 1 and not more else Tuple_(items)


def unexpected(token: str) -> RuntimeError:
    return RuntimeError(f"unexpected {token!r}" if token != END else "it ends too early")


def parse_term(string: str, logger: object = None, message_limit: int = 20) -> Symbol:
    """Fails also where clingo's arithmetic would overflow silently."""
    reader = Reader(string)
    try:
        term = reader.term()
        reader.expect(END)
    except (RuntimeError, ArithmeticError) as cause:
        raise RuntimeError(f"parsing failed for {string!r}: {cause}") from None
    return term

"""A formula's text to a list of operations. Nothing is executed, here or later."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, NoReturn

from . import limits

FUNCTIONS = ("exp", "log", "sqrt", "tanh", "abs", "min", "max")
KEYWORDS = ("if", "else", "and", "or", "not")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_SPELLINGS = {
    "^": "**", "−": "-", "–": "-", "‐": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/",
    "≤": "<=", "≥": ">=", "≠": "!=", "[": "(", "]": ")",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>⁻?[{_RAISED}]+)|(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*)"
    r"|(?P<sign>\*\*|[<>=!]=|\S)"
)
_CURES = {
    "=": "give only the right side of an equation, and compare with ==",
    "|": "write abs(a) for an absolute value, and join conditions with 'or'",
    "&": "join conditions with 'and'",
    "?": "write a choice as 'a if condition else b'",
    ",": "a comma belongs only between the values of min and max; write decimals with a point",
    ")": "this bracket was never opened; remove it",
}
_CONDITIONS = (*COMPARISONS, "and", "or", "not")


class Node(NamedTuple):
    """An operation on earlier nodes, given by their places. A comparison takes a difference."""

    operation: str
    operands: tuple[int, ...] = ()
    number: float = 0.0


class Expression(NamedTuple):
    nodes: tuple[Node, ...]  # the last is the result
    names: dict[str, tuple[int, int]]  # each one's node, and where the text first has it


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


def fault_at(text: str, start: int, message: str) -> ValueError:
    rest = text[start : start + 16] + "..." * (len(text) > start + 16)
    place = f"character {start + 1}, {rest!r}" if rest else "its end"
    return ValueError(f"in the formula at {place}: {message}")


@lru_cache(maxsize=256)
def parse_expression(text: str) -> Expression:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise ValueError(
            f"a formula may have at most {limits.FORMULA_CHARACTERS} characters; shorten it, or use a table"
        )
    return _Parser(text).whole()


class _Parser:
    """A method for each level of precedence, the loosest first, as in Python."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [
            _Token(str(match.lastgroup), _SPELLINGS.get(match[0], match[0]), match.start())
            for match in _TOKEN.finditer(text)
        ] + [_Token("end", "", len(text))]
        self.position = self.depth = 0
        self.nodes: list[Node] = []
        self.names: dict[str, tuple[int, int]] = {}

    def whole(self) -> Expression:
        self.choice()
        self.expect("", "expected the formula's end")
        return Expression(tuple(self.nodes), self.names)

    def choice(self) -> int:
        value = self.either()
        if not self.take("if"):
            return value
        condition = self.condition(self.either)
        self.expect("else", "an 'if' needs an 'else'; write 'a if condition else b'")
        return self.add("if", condition, value, self.nested(self.choice))

    def either(self) -> int:
        return self.joined("or", self.both)

    def both(self) -> int:
        return self.joined("and", self.denial)

    def joined(self, word: str, part: Callable[[], int]) -> int:
        start, value = self.next, part()
        while self.take(word):
            value = self.add(word, self.as_condition(value, start), self.condition(part))
        return value

    def denial(self) -> int:
        if self.take("not"):
            return self.add("not", self.condition(lambda: self.nested(self.denial)))
        return self.comparison()

    def comparison(self) -> int:
        left, chain = self.sum(), None
        while sign := self.take(*COMPARISONS):
            right = self.sum()
            link = self.add(sign, self.add("-", left, right))
            left, chain = right, link if chain is None else self.add("and", chain, link)
        return left if chain is None else chain

    def sum(self) -> int:
        value = self.product()
        while sign := self.take("+", "-"):
            value = self.add(sign, value, self.product())
        return value

    def product(self) -> int:
        value = self.signed()
        while sign := self.take("*", "/"):
            value = self.add(sign, value, self.signed())
        return value

    def signed(self) -> int:
        if sign := self.take("+", "-"):
            value = self.nested(self.signed)
            return self.add("negative", value) if sign == "-" else value
        value = self.atom()
        if self.next.kind == "raised":
            return self.add("**", value, self.number(self.next.text.translate(_LOWERED)))
        return self.add("**", value, self.nested(self.signed)) if self.take("**") else value

    def atom(self) -> int:
        token = self.next
        if token.kind == "number":
            return self.number(token.text.replace("−", "-"))
        if self.take("("):
            value = self.nested(self.choice)
            self.close()
            return value
        if token.kind != "name" or token.text in KEYWORDS:
            cure = "write abs(a) for an absolute value" if token.text == "|" else "put one in"
            self.refuse(f"expected a number, a name or a bracket; {cure}")
        self.position += 1
        if self.take("("):
            return self.call(token)
        if token.text in FUNCTIONS:
            self.refuse(f"{token.text} is a function; write {token.text}(...)", token)
        if token.text not in self.names:
            self.names[token.text] = self.add("name"), token.start
        return self.names[token.text][0]

    def call(self, function: _Token) -> int:
        name = "log" if function.text == "ln" else function.text
        if name not in FUNCTIONS:
            self.refuse(
                f"{name!r} is not a function; use {', '.join(FUNCTIONS)}, or write a product "
                f"as {name} * (...)",
                function,
            )
        values = [self.nested(self.choice)]
        while self.take(","):
            values.append(self.nested(self.choice))
        self.close()
        if name not in ("min", "max"):
            if len(values) > 1:
                self.refuse(f"{name} takes one value; write decimals with a point", function)
            return self.add(name, values[0])
        if len(values) < 2:
            self.refuse(f"{name} takes two values or more; write {name}(a, b)", function)
        best = values[0]
        for other in values[1:]:
            better = self.add("<" if name == "min" else ">", self.add("-", other, best))
            best = self.add("if", better, other, best)
        return best

    def number(self, text: str) -> int:
        if math.isinf(value := float(text)):
            self.refuse("this number is too large; use a smaller one")
        self.position += 1
        self.nodes.append(Node("number", (), value))
        return len(self.nodes) - 1

    def condition(self, part: Callable[[], int]) -> int:
        start = self.next
        return self.as_condition(part(), start)

    def as_condition(self, node: int, start: _Token) -> int:
        if self.nodes[node].operation not in _CONDITIONS:
            if self.next.text in ("=", "&", "|"):
                self.refuse(_CURES[self.next.text])
            self.refuse("expected a condition; compare two values with < or >", start)
        return node

    def nested(self, part: Callable[[], int]) -> int:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            self.refuse(f"it is nested over {limits.FORMULA_DEPTH} levels deep; flatten it")
        node = part()
        self.depth -= 1
        return node

    def add(self, operation: str, *operands: int) -> int:
        self.nodes.append(Node(operation, operands))
        return len(self.nodes) - 1

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *texts: str) -> str | None:
        if (text := self.next.text) not in texts:
            return None
        self.position += 1
        return text

    def close(self) -> None:
        self.expect(")", "a bracket is still open; close it")

    def expect(self, text: str, otherwise: str) -> None:
        token = self.next
        if self.take(text) is not None:
            return
        if token.text == "(" or (token.kind in ("name", "number") and token.text not in KEYWORDS):
            self.refuse(
                "an operator is missing before this; write a product with *, and numbers without units"
            )
        if token.kind == "sign" and token.text != ")":
            otherwise = f"{token.text!r} has no meaning here; use + - * / ** and brackets"
        self.refuse(otherwise if text and token.text == ")" else _CURES.get(token.text, otherwise))

    def refuse(self, message: str, token: _Token | None = None) -> NoReturn:
        raise fault_at(self.text, (token or self.next).start, message)

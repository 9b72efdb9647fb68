"""The formula parser. Python's own is no use: it accepts too much, and `lambda` is an ordinary name here."""

import math
import re
from collections.abc import Collection

from epidash.model.errors import InputError, quoted, unknown_name
from epidash.model.formula import CONSTANTS, FUNCTIONS, TIME, Formula
from epidash.model.size_limits import MAX_EXPONENT, MAX_FORMULA_CHARACTERS, MAX_FORMULA_DEPTH

NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME})|(?P<sign>\*\*|\S)")
_ALLOWED = f"A formula holds numbers, declared names, t, pi, + - * / ** ^, brackets and {', '.join(FUNCTIONS)}."


def parse_formula(text: str, names: Collection[str], field: str) -> Formula:
    """Parse `text`, which may use `names`. Errors are reported against `field`."""
    if len(text) > MAX_FORMULA_CHARACTERS:
        raise InputError(f"the formula is over {MAX_FORMULA_CHARACTERS:,} characters. Split it into [terms].", field)
    return _Parser(text, names, field).parse()


class _Parser:
    def __init__(self, text: str, names: Collection[str], field: str) -> None:
        self.tokens = list(_TOKEN.finditer(text))
        self.names = names
        self.field = field
        self.position = 0
        self.depth = 0

    def parse(self) -> Formula:
        formula = self.sum()
        if self.position < len(self.tokens):
            raise self.unexpected("an operator such as *")
        return formula

    def take(self, *signs: str) -> str:
        if self.position < len(self.tokens) and (sign := self.tokens[self.position].group()) in signs:
            self.position += 1
            return sign
        return ""

    def unexpected(self, wanted: str) -> InputError:
        if self.position == len(self.tokens):
            return InputError(f"the formula ends where {wanted} should follow. Complete it.", self.field)
        token = self.tokens[self.position]
        place = f"{quoted(token.group())} at character {token.start() + 1}"
        return InputError(f"found {place}, where {wanted} should be. {_ALLOWED}", self.field)

    def node(self, operation: str, *operands: Formula) -> Formula:
        formula = Formula(operation, operands)
        if not formula.names and not math.isfinite(formula.evaluate({})):
            raise InputError("part of the formula is too large or undefined, such as 1/0. Mend it.", self.field)
        return formula

    def sum(self) -> Formula:
        parts = [self.product()]
        while sign := self.take("+", "-"):
            part = self.product()
            parts.append(part if sign == "+" else self.node("neg", part))
        return self.node("add", *parts) if len(parts) > 1 else parts[0]

    def product(self) -> Formula:
        parts = [self.signed()]
        while sign := self.take("*", "/"):
            part = self.signed()
            parts.append(part if sign == "*" else self.node("inv", part))
        return self.node("mul", *parts) if len(parts) > 1 else parts[0]

    def signed(self) -> Formula:
        self.depth += 1
        if self.depth > MAX_FORMULA_DEPTH:
            raise InputError(f"the formula nests over {MAX_FORMULA_DEPTH} deep. Split it into [terms].", self.field)
        sign = self.take("+", "-")
        formula = self.signed() if sign else self.power()
        self.depth -= 1
        return self.node("neg", formula) if sign == "-" else formula

    def power(self) -> Formula:
        base = self.atom()
        if not self.take("**", "^"):
            return base
        exponent = self.signed()
        if not exponent.names and abs(exponent.evaluate({})) > MAX_EXPONENT:
            raise InputError(f"an exponent is too large. Keep it within ±{MAX_EXPONENT}.", self.field)
        return self.node("pow", base, exponent)

    def atom(self) -> Formula:
        if self.take("("):
            inner = self.sum()
            self.close_bracket()
            return inner
        if self.position == len(self.tokens) or self.tokens[self.position].lastgroup == "sign":
            raise self.unexpected("a number, a name or (")
        token = self.tokens[self.position]
        self.position += 1
        word = token.group()
        if token.lastgroup == "number":
            if not math.isfinite(float(word)):
                raise InputError(f"the number {quoted(word)} is too large. Use a smaller one.", self.field)
            return Formula("number", number=float(word))
        if word in CONSTANTS:
            return Formula("number", number=CONSTANTS[word])
        if word == TIME or word in self.names:
            return Formula("name", name=word)
        if self.take("("):
            return self.call(word)
        if word in FUNCTIONS:
            raise self.unexpected(f"the ( of {word}(...)")
        raise unknown_name("name", word, self.names, self.field)

    def call(self, function: str) -> Formula:
        if function not in FUNCTIONS:
            raise InputError(f"unknown function {quoted(function)}. {_ALLOWED}", self.field)
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.close_bracket()
        takes_several = function in ("min", "max")
        if takes_several != (len(arguments) > 1):
            wanted = "two or more values, such as min(a, b)" if takes_several else "one value. Use a decimal point"
            raise InputError(f"{function} takes {wanted}.", self.field)
        return self.node(function, *arguments)

    def close_bracket(self) -> None:
        if not self.take(")"):
            raise self.unexpected("a closing )")

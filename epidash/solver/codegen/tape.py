"""A tape (a Wengert list): arithmetic steps with no repeats, simplified as they are recorded."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from epidash.model.formula import chained

_LARGEST_UNROLLED_POWER = 8
# Terms added one after another, so that each product fuses into the sum. Longer sums overlap several such chains.
_CHAIN = 4
# Sums that share sums could open into exponentially many terms.
_MOST_OPENED = 64


class Step(NamedTuple):
    """`operands` are positions of earlier steps. A `number` or an `input` has a `key` instead."""

    operation: str
    operands: tuple[int, ...] = ()
    key: Any = None


class Tape:
    """A *steady* step depends on numbers and parameters alone, so it is worked out once and not at every stage.

    Steady factors are therefore gathered into one, and so are the steady factors of like terms.
    """

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._positions: dict[Step, int] = {}
        self.steady: set[int] = set()
        self.zero = self.number(0.0)
        self.one = self.number(1.0)

    @property
    def operations(self) -> dict[str, Callable[..., int]]:
        """The algebra for `Formula.fold`."""
        plain = {name: self._recorder(name) for name in ("inv", "exp", "log", "sqrt", "sin", "cos")}
        return plain | {
            "number": self.number,
            "add": lambda *parts: self.total(parts),
            "mul": lambda *parts: chained(self.mul)(*sorted(parts, key=lambda part: part not in self.steady)),
            "neg": self.neg,
            "pow": self.power,
            "min": chained(self._recorder("min")),
            "max": chained(self._recorder("max")),
        }

    def coefficients(self) -> set[int]:
        """The steady steps that others take as operands, apart from plain numbers."""
        used = {each for at, step in enumerate(self.steps) if at not in self.steady for each in step.operands}
        return {each for each in used & self.steady if self.steps[each].operation != "number"}

    def _recorder(self, operation: str) -> Callable[..., int]:
        return lambda *operands: self._record(Step(operation, operands))

    def _record(self, step: Step) -> int:
        if step not in self._positions:
            if step.key[0] == "parameter" if step.operation == "input" else self.steady.issuperset(step.operands):
                self.steady.add(len(self.steps))
            self._positions[step] = len(self.steps)
            self.steps.append(step)
        return self._positions[step]

    def apply(self, operation: str, *operands: int) -> int:
        return self._record(Step(operation, operands))

    def number(self, value: float) -> int:
        return self._record(Step("number", key=float(value)))

    def input(self, kind: str, index: Hashable = 0) -> int:
        return self._record(Step("input", key=(kind, index)))

    def add(self, left: int, right: int) -> int:
        if self.zero in (left, right):
            return left if right == self.zero else right
        return self.apply("add", *sorted((left, right)))

    def total(self, parts: Iterable[int]) -> int:
        parts = [part for part in parts if part != self.zero]
        leaves = [leaf for part in parts for leaf in self._leaves(part)] if len(parts) > 1 else parts
        # A sum within the sum may be needed anyway, so it is opened only where much is saved.
        level = self._collected(leaves if 2 * len({self._split(each)[1] for each in leaves}) <= len(leaves) else parts)
        while len(level) > 1:
            level = [chained(self.add)(*level[first : first + _CHAIN]) for first in range(0, len(level), _CHAIN)]
        return level[0] if level else self.zero

    def _leaves(self, part: int) -> Iterator[int]:
        pending, room = [part], _MOST_OPENED
        while pending:
            step = self.steps[position := pending.pop()]
            if step.operation == "add" and position not in self.steady and (room := room - 1) >= 0:
                pending += step.operands
            else:
                yield position

    def _collected(self, terms: Sequence[int]) -> list[int]:
        """Like terms as one. Products come last, since the first term of a chain cannot fuse."""
        alike: dict[int, list[int]] = {}
        for term in terms:
            alike.setdefault(self._split(term)[1], []).append(term)
        joined = [
            group[0] if len(group) == 1 else self.mul(chained(self.add)(*(self._split(t)[0] for t in group)), rest)
            for rest, group in alike.items()
        ]
        return sorted(joined, key=lambda term: self.steps[term].operation == "mul")

    def _split(self, term: int) -> tuple[int, int]:
        """Its steady factor, and the rest."""
        operation, operands, _ = self.steps[term]
        if term in self.steady:
            return term, self.one
        if operation == "neg":
            factor, rest = self._split(operands[0])
            return self.neg(factor), rest
        return (operands[0], operands[1]) if operation == "mul" and operands[0] in self.steady else (self.one, term)

    def mul(self, left: int, right: int) -> int:
        if self.zero in (left, right):
            return self.zero
        if self.one in (left, right):
            return left if right == self.one else right
        for factor, other in ((left, right), (right, left)):
            if factor in self.steady and other not in self.steady:
                own_factor, rest = self._split(other)
                return self.apply("mul", self.mul(factor, own_factor), rest)
        return self.apply("mul", *sorted((left, right)))

    def neg(self, value: int) -> int:
        step = self.steps[value]
        if step.operation == "number":
            return self.number(-step.key + 0.0)
        return step.operands[0] if step.operation == "neg" else self.apply("neg", value)

    def power(self, base: int, exponent: int) -> int:
        count = self.steps[exponent].key if self.steps[exponent].operation == "number" else None
        if count is None or abs(count) > _LARGEST_UNROLLED_POWER or count % 0.25:
            return self.apply("pow", base, exponent)
        # Products and square roots work on all lanes at once, where a general power is a call for each.
        times, quarters = divmod(int(4 * abs(count)), 4)
        factors = [base] * times
        if quarters:
            root = self.apply("sqrt", base)
            factors += [root] * (quarters // 2) + ([self.apply("sqrt", root)] if quarters % 2 else [])
        product = chained(self.mul)(self.one, *factors)
        return self.apply("inv", product) if count < 0 else product

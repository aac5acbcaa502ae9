"""A kernel: one Python function, traced and written as straight-line C."""

import inspect
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from medium.core.codegen.symbols import Operand, Symbol, Trace
from medium.equations.ops import Number

INPUT = "input "
COMPARISONS = ("<", "<=")


def struct_name(record: type) -> str:
    return "stm" + re.sub("([A-Z])", r"_\1", record.__name__).lower()


@dataclass(frozen=True)
class Kernel:
    """`function` takes numbers, and returns one number or a NamedTuple of them.

    In C it is `stm_k_<name>(double, ...)`, which returns a double, or for a NamedTuple `FooBar` a
    struct `stm_foo_bar`. With `lanes` it also runs over arrays, with the same bits, as
    `stm_lanes(medium)-><name>(n, inputs..., outputs...)`; n is a multiple of STM_LANE_MULTIPLE.
    """

    name: str
    function: Callable[..., Number]
    lanes: bool = False
    names: tuple[str, ...] = ()
    """The names of the inputs, where the function's signature does not give them."""

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        if self.names:
            return self.names
        parameters = inspect.signature(self.function).parameters.values()
        return tuple(p.name for p in parameters if p.default is p.empty)

    @cached_property
    def _result(self) -> Number:
        trace = Trace()
        return self.function(*(trace.record(INPUT + name) for name in self.inputs))

    @property
    def record(self) -> type | None:
        return type(self._result) if isinstance(self._result, tuple) else None

    @property
    def struct(self) -> str | None:
        return struct_name(self.record) if self.record else None

    @property
    def outputs(self) -> dict[str, Operand]:
        return dict(self._result._asdict()) if self.struct else {"result": self._result}

    @property
    def prototype(self) -> str:
        arguments = ", ".join(f"double {name}" for name in self.inputs)
        return f"{self.struct or 'double'} stm_k_{self.name}({arguments})"

    @property
    def lane_parameters(self) -> str:
        inputs = (f"const double *{name}" for name in self.inputs)
        outputs = (f"double *out_{name}" for name in self.outputs)
        return ", ".join(("size_t n", *inputs, *outputs))

    def scalar_code(self) -> str:
        results = ", ".join(map(_value, self.outputs.values()))
        result = f"({self.struct}){{{results}}}" if self.struct else results
        body = "".join(f"  {line}\n" for line in self._statements("{}"))
        return f"{self.prototype} {{\n{body}  return {result};\n}}\n"

    def lane_code(self) -> str:
        stores = (f"lane_store(out_{k} + i, {_value(x)});" for k, x in self.outputs.items())
        lines = (*self._statements("lane_load({} + i)"), *stores)
        return (
            f"LANE_TARGET static void lanes_{self.name}({self.lane_parameters}) {{\n"
            "  for (size_t i = 0; i < n; i += LANE_WIDTH) {\n"
            + "".join(f"    {line}\n" for line in lines)
            + "  }\n}\n"
        )

    def _statements(self, load: str) -> Iterator[str]:
        needed = _needed(list(self.outputs.values()))
        used = {symbol.operation for symbol in needed}
        yield from (f"(void){name};" for name in self.inputs if INPUT + name not in used)
        for symbol in needed:
            kind = "lane_mask" if symbol.operation in COMPARISONS else "lane"
            yield f"const {kind} t{symbol.index} = {_expression(symbol, load)};"


def _needed(results: list[Operand]) -> list[Symbol]:
    found: dict[int, Symbol] = {}
    while results:
        symbol = results.pop()
        if isinstance(symbol, Symbol) and symbol.index not in found:
            found[symbol.index] = symbol
            results.extend(symbol.operands)
    return [found[index] for index in sorted(found)]


def _operand(x: Operand) -> str:
    return f"t{x.index}" if isinstance(x, Symbol) else repr(float(x))


def _value(x: Operand) -> str:
    return _operand(x) if isinstance(x, Symbol) else f"lane_constant({_operand(x)})"


def _expression(symbol: Symbol, load: str) -> str:
    operation = symbol.operation
    if operation.startswith(INPUT):
        return load.format(operation.removeprefix(INPUT))
    if operation.isalpha():
        return f"lane_{operation}({', '.join(map(_value, symbol.operands))})"
    return f" {operation} ".join(map(_operand, symbol.operands))

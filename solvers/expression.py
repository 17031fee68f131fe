"""Budgets written as expressions in the number of variables: `n^3`, `n log n`, `400n`, `unlimited`."""

import ast
import math
import operator
import re
from collections.abc import Callable
from itertools import pairwise

UNLIMITED = 2**62

_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|log|sqrt|\*\*|\S")
_FUNCTIONS: dict[str, Callable[[float], float]] = {"log": lambda x: math.log2(max(x, 1)), "sqrt": math.sqrt}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


def evaluate(text: str, n: int) -> int:
    """The value rounded up, between 0 and UNLIMITED; `log` is to base 2. Raises ValueError for nonsense."""
    text = text.strip().lower()
    if text == "unlimited":
        return UNLIMITED
    try:
        value = _value(ast.parse(_as_python(text), mode="eval").body, max(n, 1))
        return min(max(math.ceil(round(value, 9)), 0), UNLIMITED)
    except (OverflowError, ZeroDivisionError):
        return UNLIMITED
    except (SyntaxError, RecursionError, MemoryError) as error:
        raise ValueError(text) from error


def _as_python(text: str) -> str:
    """Write out the multiplications and the brackets that mathematicians leave away."""
    source = ""
    for before, token in pairwise(["(", *_TOKEN.findall(text.replace("^", "**"))]):
        if (before in ("n", ")") or before[-1].isdigit()) and (token in ("n", "(") or token in _FUNCTIONS):
            source += "*"
        source += f"({token})" if before in _FUNCTIONS and token != "(" else f" {token}"
    return source.strip()


def _value(node: ast.expr, n: int) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Name("n"):
            return float(n)
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, n), _value(right, n))
        case ast.Call(ast.Name(name), [argument]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](_value(argument, n))
    raise SyntaxError(ast.dump(node))

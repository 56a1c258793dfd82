"""A small interpreter with shift and reset, and one mistake.

    python3 tiny.py FILE        prints the program's output, then its value
    python3 tiny.py --server    answers each line with a line of JSON
"""
import json
import operator
import re
import sys
from collections import ChainMap
from typing import Any, Callable, NamedTuple

# A form is an int, a bool, a name or a list of forms.
Form = Any
Value = Any
Scope = ChainMap[str, Value]
# A frame is given a value, and says what to do next.
Frame = Callable[[Value], None]


class Closure(NamedTuple):
    parameters: list[str]
    body: list[Form]
    scope: Scope


class Continuation(NamedTuple):
    frames: list[Frame]


def read(text: str) -> list[Form]:
    open_lists: list[list[Form]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", re.sub(";.*", "", text)):
        if token == "(":
            open_lists.append([])
        elif token == ")":
            finished = open_lists.pop()
            open_lists[-1].append(finished)
        elif re.fullmatch(r"-?\d+", token):
            open_lists[-1].append(int(token))
        else:
            open_lists[-1].append({"#t": True, "#f": False}.get(token, token))
    return open_lists[0]


def show(value: Value) -> str:
    if isinstance(value, bool):
        return "#t" if value else "#f"
    if isinstance(value, int):
        return str(value)
    return "nothing" if value is None else "<function>"


def numeric(function: Callable[..., Value]) -> Callable[..., Value]:
    def checked(*arguments: Value) -> Value:
        if any(type(argument) is not int for argument in arguments):
            raise TypeError("not a number")
        return function(*arguments)
    return checked


def subtract(first: int, *rest: int) -> int:
    return first - sum(rest) if rest else -first


class Machine:
    """`frames` reach to the nearest reset; `beyond` holds those past it."""

    def __init__(self) -> None:
        self.frames: list[Frame] = []
        self.beyond: list[list[Frame]] = []
        self.value: Value = None
        self.output = ""

    def run(self, text: str) -> str:
        primitives: Scope = ChainMap({
            "+": numeric(lambda *numbers: sum(numbers)),
            "-": numeric(subtract),
            "=": numeric(operator.eq),
            "<": numeric(operator.lt),
            "display": self.display,
        })
        self.sequence(read(text), primitives)
        while self.frames or self.beyond:
            if self.frames:
                self.frames.pop()(self.value)
            else:
                self.frames = self.beyond.pop()
        return show(self.value)

    def display(self, value: Value) -> None:
        self.output += show(value)

    def later(self, form: Form, scope: Scope) -> None:
        self.frames.append(lambda _: self.evaluate(form, scope))

    def sequence(self, forms: list[Form], scope: Scope) -> None:
        for form in reversed(forms):
            self.later(form, scope)

    def delimit(self) -> None:
        self.beyond.append(self.frames)
        self.frames = []

    def evaluate(self, form: Form, scope: Scope) -> None:
        match form:
            case int():
                self.value = form
            case str():
                self.value = scope[form]
            case ["lambda", parameters, *body]:
                self.value = Closure(parameters, body, scope)
            case ["let", list(bindings), *body]:
                function = ["lambda", [name for name, _ in bindings], *body]
                self.later([function, *(init for _, init in bindings)], scope)
            case ["begin", *body]:
                self.sequence(body, scope)
            case ["if", test, yes, *no]:
                self.frames.append(
                    lambda value: self.choose(value, yes, no, scope))
                self.later(test, scope)
            case ["reset", *body]:
                self.delimit()
                self.sequence(body, scope)
            case ["shift", name, *body]:
                captured, self.frames = Continuation(self.frames), []
                self.sequence(body, scope.new_child({name: captured}))
            case _:
                self.operands([], form, scope)

    def choose(
        self, test: Value, yes: Form, no: list[Form], scope: Scope
    ) -> None:
        self.value = None
        self.sequence(no if test is False else [yes], scope)

    def operands(
        self, done: list[Value], rest: list[Form], scope: Scope
    ) -> None:
        if rest:
            self.frames.append(
                lambda value: self.operands([*done, value], rest[1:], scope))
            self.later(rest[0], scope)
        else:
            self.apply(done[0], done[1:])

    def apply(self, function: Value, arguments: list[Value]) -> None:
        if isinstance(function, Closure):
            bound = dict(zip(function.parameters, arguments, strict=True))
            self.sequence(function.body, function.scope.new_child(bound))
        elif isinstance(function, Continuation):
            [self.value] = arguments
            self.delimit()
            self.frames = function.frames
        else:
            self.value = function(*arguments)


def serve() -> None:
    for line in sys.stdin:
        machine = Machine()
        try:
            reply = {"outcome": "value", "value": machine.run(line)}
        except (KeyError, TypeError, ValueError):
            reply = {"outcome": "error"}
        print(json.dumps({**reply, "output": machine.output}), flush=True)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if sys.argv[1] == "--server":
        serve()
        return
    machine = Machine()
    with open(sys.argv[1], encoding="utf-8") as file:
        value = machine.run(file.read())
    print(machine.output + value)


if __name__ == "__main__":
    main()

"""A CEK machine for shift and reset that reports its steps, with one mistake.

It answers each program on standard input with a line of JSON.
"""
import json
import re
import sys
from typing import Any, Callable, NamedTuple

# A term is an int, a name or a list of terms. A value is an int, a Closure or a Captured.
Term = Any
Value = Any
Env = dict[str, Value]


class Closure(NamedTuple):
    function: Term
    env: Env


class Frame(NamedTuple):
    """A call or a primitive: the values that it has, then the hole, then the terms that are left."""
    primitive: list[str]
    done: list[Value]
    rest: list[Term]
    env: Env


class Captured(NamedTuple):
    frames: list[Frame]


class State(NamedTuple):
    """`focus` is a term in `env`, or a value if `env` is None. The innermost frame comes last."""
    focus: Any
    env: Env | None
    frames: list[Frame]
    beyond: list[list[Frame]]


PRIMITIVES: dict[str, Callable[..., Value]] = {
    "add1": lambda n: n + 1, "sub1": lambda n: n - 1,
    "+": lambda m, n: m + n, "-": lambda m, n: m - n, "*": lambda m, n: m * n,
}


def step(state: State) -> tuple[str, State]:
    """Gives the rule's name and the next state. Raises TypeError or KeyError if the machine is stuck."""
    focus, env, frames, beyond = state
    if env is not None:
        match focus:
            case int():
                return "number", State(focus, None, frames, beyond)
            case str():
                return "variable", State(env[focus], None, frames, beyond)
            case ["lambda", [_], _]:
                return "closure", State(Closure(focus, env), None, frames, beyond)
            case ["reset", body]:
                return "reset", State(body, env, [], [*beyond, frames])
            case ["shift", k, body]:
                return "shift", State(body, {**env, k: Captured(frames)}, [], [*beyond, []])
            case [str(), first, *rest] if focus[0] in PRIMITIVES:
                return "enter", State(first, env, [*frames, Frame(focus[:1], [], rest, env)], beyond)
            case [function, argument]:
                return "enter", State(function, env, [*frames, Frame([], [], [argument], env)], beyond)
        raise TypeError("no such form")
    if not frames:
        return "leave", State(focus, None, beyond[-1], beyond[:-1])
    *frames, (primitive, done, rest, env) = frames
    done = [*done, focus]
    if rest:
        return "next", State(rest[0], env, [*frames, Frame(primitive, done, rest[1:], env)], beyond)
    match primitive, done:
        case [name], _ if all(isinstance(value, int) for value in done):
            return "primitive", State(PRIMITIVES[name](*done), None, frames, beyond)
        case [], [Closure() as closure, value]:
            (_, [x], body), scope = closure
            return "call", State(body, {**scope, x: value}, frames, beyond)
        case [], [Captured(captured), value]:
            return "resume", State(value, None, captured, [*beyond, frames])
    raise TypeError("stuck")


def show_term(term: Term, env: Env) -> str:
    """The term, with the values of its free variables put in."""
    match term:
        case ["lambda", [x], body]:
            return f"(lambda ({x}) {show_term(body, {**env, x: x})})"
        case ["shift", k, body]:
            return f"(shift {k} {show_term(body, {**env, k: k})})"
        case list():
            return f"({' '.join(show_term(part, env) for part in term)})"
    return show_value(env.get(term, term))


def show_value(value: Value) -> str:
    if isinstance(value, Captured):
        return f"(lambda (x) (reset {plug(value.frames, 'x')}))"
    return show_term(value.function, value.env) if isinstance(value, Closure) else str(value)


def plug(frames: list[Frame], text: str) -> str:
    for primitive, done, rest, env in reversed(frames):
        parts = [*primitive, *map(show_value, done), text, *(show_term(term, env) for term in rest)]
        text = f"({' '.join(parts)})"
    return text


def read_back(state: State) -> str:
    """The configuration as a program: all that Lockstep needs beyond the machine itself."""
    text = show_value(state.focus) if state.env is None else show_term(state.focus, state.env)
    text = plug(state.frames, text)
    for frames in reversed(state.beyond):
        text = plug(frames, f"(reset {text})")
    return text


def read(text: str) -> Term:
    open_lists: list[list[Term]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        else:
            item = open_lists.pop() if token == ")" else int(token) if re.match(r"-?\d", token) else token
            open_lists[-1].append(item)
    return open_lists[0][0]


def answer(program: str) -> dict[str, Any]:
    state = State(read(program), {}, [], [])
    steps = []
    try:
        while state.env is not None or state.frames or state.beyond:
            rule, state = step(state)
            steps.append({"rule": rule, "state": read_back(state)})
    except (TypeError, KeyError):
        return {"outcome": "error", "steps": steps}
    value = str(state.focus) if isinstance(state.focus, int) else "#<procedure>"
    return {"outcome": "value", "value": value, "steps": steps}


for line in sys.stdin:
    print(json.dumps(answer(line)), flush=True)

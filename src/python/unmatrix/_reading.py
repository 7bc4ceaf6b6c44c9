"""The keywords of the calls on files, as words for the table of options."""
from __future__ import annotations

import functools
import inspect
import os
from typing import Any, Callable, Iterable, Literal, Mapping, Optional, Sequence, TypeVar, Union

import numpy as np

from . import _library

PathLike = Union[str, "os.PathLike[str]"]
Columns = Union[str, Sequence[Union[str, int]], None]
Axes = Union[str, Sequence[str], None]
Rate = Union[float, Literal["keys"], None]
Range = Sequence[Optional[float]]
Call = TypeVar("Call", bound=Callable[..., Any])


def words_of(**options: Any) -> list[bytes]:
    """One word for each option that is not None."""
    return [os.fsencode(f"{name}={int(value) if isinstance(value, bool) else value}")
            for name, value in options.items() if value is not None]


def number(name: str, value: Any) -> float:
    if not hasattr(type(value), "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r:.60}")
    return float(value)


def rate(name: str, fps: Any) -> Rate:
    if isinstance(fps, str) and fps != "keys":
        raise TypeError(f'{name} must be a number or "keys", not {fps!r:.60}')
    return "keys" if isinstance(fps, str) else number(name, fps)


def seconds(name: str, ends: Any) -> Optional[str]:
    if np.array(ends, object).shape != (2,):
        raise TypeError(f"{name} must be a pair (start, end) of seconds, not {ends!r:.60}")
    text = ":".join("" if end is None else str(float(end)) for end in ends)
    return None if text == ":" else text


def listed(name: str, value: Any) -> str:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return ",".join(map(str, value)) if several else str(value)


def texts(name: str, given: Any) -> list[str]:
    items: list[Any] = [given] if isinstance(given, str) else list(given)
    if not all(isinstance(item, str) for item in items):
        raise TypeError(f"{name} must be a text or a list of texts, not {given!r:.60}")
    return items


def rotation_form(name: str, form: Any) -> Any:
    _library.form_of(name, form, None, None)
    return form


# What makes a value fit for a word: by its option's type, or by name where Python has its own form.
BY_TYPE: dict[str, Callable[[str, Any], Any]] = {
    "text": listed, "texts": texts, "number": number, "count": lambda _, value: value,
    "toggle": lambda _, value: bool(value), "folder": lambda _, path: os.fsdecode(path),
    "file": lambda _, path: os.fsdecode(input_path(path, False))}
BY_NAME: dict[str, Callable[[str, Any], Any]] = {
    "fps": rate, "range": seconds, "form": rotation_form,
    "noise": lambda _, size: _library.noise_size(size),
    "fail_on": lambda name, kinds: ",".join(texts(name, kinds)) or "none"}

# The call of the table behind each function, and those of its options that the function lacks.
CALLS: dict[str, tuple[str, set[str]]] = {
    "load": ("read", {"threads"}), "check": ("check", set()),
    "bake": ("bake", {"space", "precision"})}


@functools.lru_cache(maxsize=None)
def rows_of(function: str) -> dict[str, tuple[str, tuple[str, ...], str]]:
    """The type, the choices and the help of each keyword."""
    call, lacking = CALLS[function]
    return {name: (kind, choices, text) for name, kind, choices, text in _library.option_rows(call)
            if text and name not in lacking}


def with_table(function: Call) -> Call:
    """In help() and the signature, puts the table's other options in the place of `**more`."""
    signature = inspect.signature(function)
    *parameters, _ = signature.parameters.values()
    for name, (_kind, _choices, text) in rows_of(function.__name__).items():
        if name not in signature.parameters:
            parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None))
            function.__doc__ = f"{inspect.getdoc(function) or ''}\n{name}: {text}."
    setattr(function, "__signature__", signature.replace(parameters=parameters))
    return function


def option_words(function: str, arguments: Mapping[str, Any]) -> list[bytes]:
    """For the options among all `arguments` of a function, with its `more`. None is not given."""
    rows, more = rows_of(function), arguments.get("more", {})
    for name in more:
        if name not in rows:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    words = []
    for name, given in {**arguments, **more}.items():
        if name in rows and given is not None:
            kind, choices, _ = rows[name]
            if choices:
                _library.choice(name, given, choices)
            value = BY_NAME.get(name, BY_TYPE[kind])(name, given)
            for each in value if kind == "texts" else [value]:
                words += words_of(**{name: each})
    return words


def input_path(path: PathLike, may_be_folder: bool) -> bytes:
    """Raises Python's own error, such as FileNotFoundError, where it cannot be read."""
    name = os.fsencode(path)
    if not (may_be_folder and os.path.isdir(name)):
        with open(path, "rb"):
            pass
    return b"./-" if name == b"-" else name

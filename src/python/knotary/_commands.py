"""Runs the library's commands, lends them inputs and functions, and holds their reports."""

import ctypes
import html
import json
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

from ._library import Answer, Host, Input, Note, Owned, Progress, encoded, library
from ._numbers import spelled


class Report:
    """True if it passed. It prints as the command's report, and `data` is that report's JSON."""

    def __init__(self, made: Owned, notes: list[str]) -> None:
        self.status: int = library.kn_report_status(made)
        """The command's exit status: 0 passed, 1 failed, 3 nothing was verified."""
        self.text: str = library.kn_report_text(made).decode(errors="replace")
        self.notes = notes
        """What the command would write to standard error."""
        self._json: bytes = library.kn_report_json(made)
        self._draw: Callable[[], str] = lambda: ""

    @cached_property
    def data(self) -> dict[str, Any]:
        return dict(json.loads(self._json or b"{}"))

    @property
    def passed(self) -> bool:
        return self.status == 0

    @property
    def grade(self) -> str | None:
        """The worst seen, if the report has one."""
        return self.data.get("grade")

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(failure["cause"] for failure in self.data.get("failures", [])))

    def svg(self) -> str:
        """The picture of a check or of a study; empty for a report that has none."""
        return self._draw()

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        picture = self.svg()
        return f"<pre>{html.escape(self.text)}</pre>{picture[max(picture.find('<svg'), 0):]}"


class Watch:
    """The host of one call. An exception cannot cross the C code, so it is held, the work is
    told to stop, and it is raised afterwards. That goes for Ctrl-C too."""

    def __init__(
        self, inputs: Mapping[str, bytes | Owned], answer: Callable[[bytes], str] | None = None
    ) -> None:
        self.notes: list[str] = []
        self.held: BaseException | None = None
        self.may_raise = False
        self.reply = ctypes.create_string_buffer(1)
        lent = [
            (
                Input(encoded(name), thing, len(thing))
                if isinstance(thing, bytes)
                else Input(encoded(name), spline=thing._as_parameter_)
            )
            for name, thing in inputs.items()
        ]
        self.host = Host(
            size=ctypes.sizeof(Host),
            inputs=(Input * len(lent))(*lent),
            input_count=len(lent),
            note=Note(lambda _, line: self.notes.append(line.decode(errors="replace"))),
            progress=Progress(lambda *_: self.held is not None),
        )
        if answer is not None:
            self.host.answer = Answer(partial(self.reply_to, answer))

    def reply_to(self, answer: Callable[[bytes], str], _context: int, request: bytes) -> int | None:
        try:
            try:
                self.may_raise = True
                if self.held is None:
                    self.reply = ctypes.create_string_buffer(
                        answer(request).encode(errors="replace")
                    )
            finally:
                self.may_raise = False
        except BaseException as cause:
            self.held = cause
        return ctypes.addressof(self.reply) if self.held is None else None

    @contextmanager
    def watching(self) -> Iterator[Any]:
        handler = signal.getsignal(signal.SIGINT)

        def interrupt(number: int, frame: Any) -> None:
            try:
                handler(number, frame)  # type: ignore[operator, misc]
            except BaseException as cause:
                self.held = cause
                if self.may_raise:
                    raise

        takes_signal = callable(handler) and threading.current_thread() is threading.main_thread()
        if takes_signal:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield ctypes.byref(self.host)
        finally:
            if takes_signal:
                signal.signal(signal.SIGINT, handler)
            del self.host  # its functions refer to this object
            if self.held is not None:
                raise self.held from None


def command(
    name: str,
    operands: list[str],
    options: Mapping[str, Any],
    inputs: Mapping[str, bytes | Owned] | None = None,
    answer: Callable[[bytes], str] | None = None,
) -> Report:
    """Each of the inputs is an operand too, before the others."""
    words = [
        name,
        *(f"--{key}" if value is None else f"--{key}={value}" for key, value in spelled(options)),
        "--",
        *(inputs or {}),
        *operands,
    ]
    return run(*words, inputs=inputs, answer=answer)


def run(
    *words: str,
    inputs: Mapping[str, bytes | Owned] | None = None,
    answer: Callable[[bytes], str] | None = None,
) -> Report:
    """Any command of `knotary`, such as run("info", "part.step"). `inputs` gives the content of
    files by name, and `answer` stands in for an adapter: a request in, a reply out."""
    watch = Watch(inputs or {}, answer)
    with watch.watching() as host:
        made = Owned(library.kn_report_free).made_by(
            library.kn_run, (ctypes.c_char_p * len(words))(*map(encoded, words)), len(words), host
        )
    return Report(made, watch.notes)

"""Waits for a call of the library, and passes on its messages, its progress and Ctrl-C."""

from __future__ import annotations

import atexit
import logging
import os
import select
import threading
import time
from dataclasses import dataclass, field
from typing import Any, TypeVar

from salvo import _core
from salvo._errors import InputError, warn
from salvo._frames import is_flag
from salvo._instances import IN_MEMORY, Instance
from salvo._progress import Callback, Progress

Outcome = TypeVar("Outcome")
TICK_MILLISECONDS = 50

logger = logging.getLogger("salvo")
# A task reads its caller's arrays, so it is kept until its thread has ended, whoever else has left.
running: set[_core.Task[Any]] = set()
os.register_at_fork(after_in_child=running.clear)


def has_ended(task: _core.Task[Any], milliseconds: int | None) -> bool:
    """Waits for so long, or with None until it has."""
    poller = select.poll()
    poller.register(task.fileno(), select.POLLIN)
    return bool(poller.poll(milliseconds))


def end(task: _core.Task[Any]) -> None:
    task.stop()
    if task.has_started():
        has_ended(task, None)
    running.discard(task)


@atexit.register
def end_all() -> None:
    """A search must not outlive the libraries that the exit shuts down."""
    for task in running.copy():
        end(task)


@dataclass
class Watch:
    """Follows one call, on the caller's thread. Its clock starts when it is made."""

    callback: Callback | None = None
    stop: threading.Event | None = None
    survives_interrupt: bool = False
    """Whether Ctrl-C merely stops the task, whose outcome is then returned."""
    was_interrupted: bool = False
    log: list[str] = field(default_factory=list)
    began: float = field(default_factory=time.monotonic)

    def run(self, task: _core.Task[Outcome], instance: Instance) -> Outcome:
        running.add(task)
        try:
            task.start(time.monotonic() - self.began)
            while not has_ended(task, TICK_MILLISECONDS):
                self._attend(task)
        except KeyboardInterrupt:
            if not self.survives_interrupt or not task.has_started():
                raise
            self.was_interrupted = True
        finally:
            # A second Ctrl-C leaves here, and the task ends by itself.
            end(task)
        self._attend(task)
        try:
            return task.finish()
        except InputError as error:
            # A dict has no lines, and its JSON has only one.
            if instance.content and instance.content.startswith(b"{"):
                error.args = (str(error).replace(f"{IN_MEMORY}:1: ", f"{IN_MEMORY}: ", 1),)
            raise

    def _attend(self, task: _core.Task[Any]) -> None:
        for message in task.take_messages():
            self.log.append(message)
            if message.startswith("warning: "):
                warn(message.removeprefix("warning: "))
            else:
                logger.info("%s", message)
        reached = task.take_progress()
        if reached and self.callback and not self.was_interrupted:
            answer = self.callback(Progress(reached.seconds, reached.iteration, reached.objective))
            if is_flag(answer) and answer:
                task.stop()
        if self.stop and self.stop.is_set():
            task.stop()

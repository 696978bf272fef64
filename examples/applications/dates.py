"""Functions for meeting.lp."""
from __future__ import annotations

import datetime

from clingo import Function, String, Symbol


def days(first: Symbol, count: Symbol) -> list[Symbol]:
    start = datetime.date.fromisoformat(first.string)
    return [String(str(start + datetime.timedelta(n))) for n in range(count.number)]


def weekday(day: Symbol) -> Symbol:
    names = "mon tue wed thu fri sat sun".split()
    return Function(names[datetime.date.fromisoformat(day.string).weekday()])

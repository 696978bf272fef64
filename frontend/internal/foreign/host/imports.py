"""Finds the files of the user's own modules, which a ground program depends on as it does on its scripts."""
import os
import sys
from typing import List, Optional, Set

STANDARD = (os.path.dirname(os.__file__) + os.sep, os.path.join(sys.base_exec_prefix, "DLLs") + os.sep)
INSTALLED = {"site-packages", "dist-packages"}


class Imports:
    def __init__(self) -> None:
        self.seen: Set[str] = set(sys.modules)
        # A function may change the working folder, but paths must hold for fp2ground.
        self.folder = os.path.join(os.getcwd(), "")

    def new_files(self) -> List[str]:
        """Returns those that have been imported since the last call."""
        names = sorted(sys.modules.keys() - self.seen)
        self.seen.update(names)
        paths = (file_of(sys.modules.get(name)) for name in names)
        return [self.shortened(path) for path in paths if path and is_own(path)]

    def shortened(self, path: str) -> str:
        """Make knows a file by its spelling, which for those of a project is relative."""
        return path[len(self.folder):] if path.startswith(self.folder) else path


def file_of(module: object) -> Optional[str]:
    try:
        attributes = object.__getattribute__(module, "__dict__")  # getattr would make a lazy module load
    except AttributeError:
        return None
    path = getattr(attributes.get("__loader__"), "archive", None) or attributes.get("__file__")
    return os.path.abspath(path) if isinstance(path, str) and os.path.isfile(path) else None


def is_own(path: str) -> bool:
    return not path.startswith(STANDARD) and INSTALLED.isdisjoint(path.split(os.sep))

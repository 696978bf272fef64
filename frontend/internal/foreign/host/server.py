"""Answers fp2ground. Its first request lists the scripts, and each further one is a batch of calls."""
import json
import os
import queue
import sys
import threading
import time
import traceback
import types
from typing import Any, BinaryIO, Dict, List

from .imports import Imports
from .stand_in import install
from .wire import decode, encode_result

Namespace = Dict[str, Any]

# The seconds that the process has to end by itself, once its input has ended.
PATIENCE = 0.3


def describe(error: BaseException) -> str:
    text = f"{type(error).__name__}: {error}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != "<string>"]
    return text + (f" ({frames[-1].filename}:{frames[-1].lineno})" if frames else "")


def load(scripts: List[Dict[str, Any]], namespace: Namespace) -> Dict[str, object]:
    for index, script in enumerate(scripts):
        sys.path.insert(0, os.path.dirname(os.path.abspath(script["file"])))
        namespace["__file__"] = script["file"]
        earlier_main = namespace.get("main")
        try:
            exec(compile("\n" * (script["line"] - 1) + script["code"], script["file"], "exec"), namespace)
        except BaseException as error:
            return {"Script": index, "Failure": describe(error)}
        if script["inline"] and namespace.get("main") is not earlier_main:
            return {"Script": index, "Failure": "a script with main is not supported; use --part or #include <incmode>"}
    return {"Names": [name for name, value in namespace.items() if callable(value)]}


def call(namespace: Namespace, wire: List[Any]) -> object:
    """Returns a list of values, or the text of an exception."""
    try:
        return encode_result(namespace[wire[0]](*map(decode, wire[2:])))
    except BaseException as error:
        return describe(error)


def listen(requests: BinaryIO, waiting: "queue.Queue[bytes]") -> None:
    """Passes requests on. The input ends when fp2ground does, however that dies, and so must a function that hangs."""
    for line in requests:
        waiting.put(line)
    waiting.put(b"")
    time.sleep(PATIENCE)
    os._exit(1)


def serve(requests: BinaryIO) -> None:
    # The user's code must not reach the two pipes: it reads nothing, and prints to standard error.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.setrecursionlimit(20000)
    waiting: "queue.Queue[bytes]" = queue.Queue()
    threading.Thread(target=listen, args=(requests, waiting), daemon=True).start()
    install()
    # No name that a module of the user's is likely to have may be taken already.
    for name in ("queue", "heapq"):
        sys.modules.pop(name, None)
    module = types.ModuleType("_fp2ground_functions")
    sys.modules[module.__name__] = module
    imports = Imports()

    for count, line in enumerate(iter(waiting.get, b"")):
        try:
            if count == 0:
                reply = load(json.loads(line), vars(module))
            else:
                reply = {"Results": [call(vars(module), wire) for wire in json.loads(line)]}
            text = json.dumps({**reply, "Imported": imports.new_files()})
        except RecursionError:
            text = json.dumps({"Failure": "a term is nested too deep for Python"})
        print(text, file=replies, flush=True)

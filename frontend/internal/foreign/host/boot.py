"""The argument of python3 -c. The first line of input holds the other modules, each after those that it imports."""
import sys

# With -c, Python would import from the working folder first, even for the host's own modules.
sys.path = [folder for folder in sys.path if folder]


def boot() -> None:
    import json
    import os
    import types

    requests = os.fdopen(os.dup(0), "rb")
    sys.modules["_fp2ground"] = types.ModuleType("_fp2ground")
    for source in json.loads(requests.readline() or "[]"):
        module = types.ModuleType("_fp2ground." + source["name"])
        module.__package__ = "_fp2ground"
        sys.modules[module.__name__] = module
        exec(compile(source["code"], "<string>", "exec"), vars(module))
    if "_fp2ground.server" in sys.modules:
        sys.modules["_fp2ground.server"].serve(requests)


try:
    boot()
except (KeyboardInterrupt, BrokenPipeError):
    pass  # fp2ground has been stopped too, and says so

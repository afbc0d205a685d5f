"""The public names of the Python package, each with its parameters."""

import inspect


def signatures():
    import knotary.testing

    found = {}
    for module in knotary, knotary.testing:
        for name in module.__all__:
            thing = getattr(module, name)
            members = vars(thing).items() if inspect.isclass(thing) else []
            for key, value in [("", thing), *members]:
                if not key.startswith("_") or key in ("__init__", "__call__"):
                    takes = inspect.signature(value).parameters if inspect.isfunction(value) else []
                    found[f"{module.__name__}.{name}.{key}".rstrip(".")] = list(takes)
    return found

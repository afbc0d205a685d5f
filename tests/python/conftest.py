from knotary_cli import SANITIZED

# A sanitized library needs a sanitized interpreter.
collect_ignore_glob = ["test_*.py"] if SANITIZED else []

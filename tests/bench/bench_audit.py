"""Knotary's own share of the default audit, against evaluating its values once in MPFR-128."""

from knotary_cli import KNOTARY, run_json
from measure import PROGRAMS, command_seconds, heading, program_figures, scratch, show

heading("audit: the default run, of a compiled adapter")
with scratch() as folder:
    log = folder / "adapter-seconds"
    adapter = ["--", PROGRAMS / "audit_share", "adapter", log]
    report = run_json("audit", *adapter)
    shares = []
    for _ in range(5):
        log.write_text("")
        both = command_seconds([KNOTARY, "audit", *adapter], repeats=1)
        shares.append(both - float(log.read_text()))
mpfr = min(program_figures("audit_share")["mpfr"] for _ in range(3))
show("values graded, in units of 10^5", report["values"] / 1e5,
     f"{report['values']} coordinates at {report['count']} parameters", at_least=1)
show("own time / de Boor in MPFR-128", min(shares) / mpfr,
     f"{min(shares):.3f} s against {mpfr:.3f} s", at_most=1)
show("own seconds for all operations", program_figures("audit_share", "operations")["share"],
     "with periodic splines and surfaces", at_most=10)

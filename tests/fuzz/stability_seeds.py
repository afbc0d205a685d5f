"""The shards of a stability study."""

from knotary_cli import ROOT, run


def shards(count, *options):
    return "".join(run("stability", "--cases", 2, "--scheme", "de-boor", "--shard", f"{k}/{count}",
                       *options).stdout for k in range(count))


SEEDS = {
    "shards": [shards(1, "--degree", 1, "--search"), shards(2, "--degree", 1),
               shards(1, ROOT / "examples" / "cubic.json"),
               shards(1, "--multiple-root", "--degree", 2, "--derivative", 1, "--search", "--",
                      "sed", "-u", "s/.*/1/")],
}

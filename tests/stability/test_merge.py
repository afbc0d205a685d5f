"""Threads and shards change no byte, and `merge` takes only a whole set of shards."""

import json
import os

import pytest

from knotary_cli import ROOT, refusal, run, write

CUBIC = str(ROOT / "examples" / "cubic.json")
SMALL = ["--degree", "2,3", "--cases", 70]
STUDIES = [
    ["--degree", "1,4", "--weights", "none,2", "--arith", "f32,mpfr:70", "--cases", 50, "--search"],
    [CUBIC, "--basis", "--cases", 200, "--search"],
    [CUBIC, "--exhaustive", "--range", "0.345:0.355", "--scheme", "de-boor,cox-de-boor-rho"],
    [ROOT / "examples" / "tension.json", "--cases", 20],
]


def shard(number, count, options=SMALL):
    return run("stability", *options, "--shard", f"{number}/{count}").stdout


def files(folder, *contents):
    return [write(folder, f"part{i}.json", content) for i, content in enumerate(contents)]


@pytest.mark.parametrize("options", STUDIES)
def test_threads_and_shards_change_no_byte(tmp_path, options):
    single = run("stability", *options, "--threads", 1, "--format", "json").stdout
    assert run("stability", *options, "--threads", 5, "--format", "json").stdout == single
    parts = [shard(k, 3, [*options, "--threads", 1]) for k in (2, 0, 1)]
    assert shard(2, 3, [*options, "--threads", 3]) == parts[0]
    assert run("merge", *files(tmp_path, *parts), "--format", "json").stdout == single


def test_shards_may_share_a_file_be_empty_of_work_or_be_laid_out_afresh():
    options = ["--degree", 2, "--cases", 20]
    single = run("stability", *options).stdout
    assert run("merge", "-", stdin="".join(shard(k, 4, options) for k in range(4))).stdout == single
    assert run("merge", "-", stdin=json.dumps(json.loads(shard(0, 1, options)), indent=1)
               ).stdout == single


@pytest.mark.parametrize("rank, size", [
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"), ("PMI_RANK", "PMI_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")])
def test_a_launcher_chooses_the_shard(rank, size):
    launched = {**os.environ, rank: "1", size: "2"}
    result = run("stability", *SMALL, env=launched)
    assert result.stdout == shard(1, 2) and rank in result.stderr
    assert run("stability", *SMALL, "--shard", "0/3", env=launched).stdout == shard(0, 3)
    assert "Errors" in run("stability", *SMALL, "--no-launcher", env=launched).stdout
    assert "Errors" in run("stability", *SMALL, env={**launched, rank: "0", size: "1"}).stdout
    assert rank in refusal("stability", *SMALL, env={**launched, rank: "2"})


def test_a_batch_script_without_srun_does_the_whole_study():
    batch = {**os.environ, "SLURM_JOB_ID": "7", "SLURM_PROCID": "0", "SLURM_NTASKS": "4"}
    assert run("stability", *SMALL, env=batch).stdout == run("stability", *SMALL).stdout
    step = {**batch, "SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "2"}
    assert run("stability", *SMALL, env=step).stdout == shard(0, 2)


def test_a_second_run_keeps_finished_shards_and_redoes_the_others(tmp_path):
    def into_folder(k, options=SMALL, status=0):
        return run("stability", *options, "--shard", f"{k}/2", "--shard-dir", tmp_path / "run",
                   status=status).stderr

    assert into_folder(0) == into_folder(1) == ""
    first, second = sorted((tmp_path / "run").iterdir())
    second.write_text(second.read_text()[:500])
    assert "finished already" in into_folder(0) and into_folder(1) == ""
    assert "another run" in into_folder(0, [*SMALL, "--seed", 2], status=2)
    assert run("merge", first, second).stdout == run("stability", *SMALL).stdout


def test_an_incomplete_or_mixed_set_is_refused_by_name(tmp_path):
    def message(*contents):
        return refusal("merge", *files(tmp_path, *contents)).replace(f"{tmp_path}/", "")

    first, second = shard(0, 2), shard(1, 2)
    assert "missing shards 0/4, 2/4, 3/4;" in message(shard(1, 4))
    assert "11/1000 and 987 more" in message(shard(999, 1000))
    assert "part2.json: shard 0/2 is doubled: it is in part0.json too" in message(
        first, second, first)
    assert "part1.json: cut off" in message(first, second[:-40])
    assert "part0.json (line 2): cut off" in message(first + second[:-40])
    assert "part1.json: it is empty" in message(first, "")
    assert "part1.json: this is not a shard" in message(first, {"degree": 1})
    for other, why in [(shard(1, 2, [*SMALL, "--seed", 9]), "--seed is 9 here and 1 there"),
                       (shard(1, 2, [*SMALL, "--basis"]), "--basis is given here"),
                       (shard(1, 3), "it is one of 3 shards, not 2"),
                       (shard(1, 2, [CUBIC, "--cases", 70]), "its spline is another")]:
        assert f"part1.json: a foreign shard, from another run than part0.json: {why}" in message(
            first, other)
    assert "part1.json: a foreign shard: its version is 0.1" in message(
        first, {**json.loads(second), "version": "0.1"})
    assert "where shard 1/2 has" in message(first, {**json.loads(first), "shard": 1})


def test_an_altered_shard_is_refused():
    def message(change):
        content = json.loads(shard(0, 1))
        change(content["statistics"][0]["ulps"])
        return refusal("merge", "-", stdin=content)

    assert "do not add up" in message(lambda ulps: ulps["bins"].extend([5, 1]))
    assert '"largest"' in message(lambda ulps: ulps.update(largest=[1, 70]))
    assert "does not give its recorded error" in message(lambda ulps: ulps.update(largest=[1, 0]))


def test_figures_are_for_the_whole_run(tmp_path):
    assert "knotary merge" in refusal("stability", "--shard", "0/2", "--svg", tmp_path / "a.svg")

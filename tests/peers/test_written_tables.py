"""Tables that pandas and NumPy write, over the product of their options, are read rightly by
`check`, `fit` and --at-file, or refused with a remedy that works. A seeded part of the product
runs unless KNOTARY_WHOLE_PRODUCT is set."""

import csv
import io
import itertools
import json
import os
import random
import subprocess

import numpy as np
import pandas as pd
import pytest
from knotary_cli import KNOTARY, run, write
from scipy.interpolate import BSpline

KNOTS = [0, 0, 0, 4, 4, 8, 8, 8]  # so that row numbers lie in the domain, and so do the values
POINTS = {"function": [1.5, 3, 2, 5, 4], "curve": [[0, 1], [1, 3], [2, 2], [5, 5], [6, 4]]}
SITES = np.array([0.25, 0.5, 1.5, 2.5, 4, 5.75, 7])
NAMES = {"function": ["x", "y"], "curve": ["t", "x", "y"]}
ROWS = {
    "all": lambda frame: frame,
    "filtered": lambda frame: frame.iloc[[1, 2, 4, 5, 6]],
    "descending": lambda frame: frame.iloc[::-1],
    "by value": lambda frame: frame.sort_values(frame.columns[-1]),
}


def some(product, count):
    cases = list(product)
    is_whole = "KNOTARY_WHOLE_PRODUCT" in os.environ
    return cases if is_whole else random.Random(13).sample(cases, count)


def table_of(kind):
    """Every number in it is a short binary fraction, so that all formats print it exactly."""
    values = BSpline(KNOTS, POINTS[kind], 2)(SITES)
    return np.column_stack([SITES, np.round(values * 2**12) / 2**12])


def commands(folder, kind, path):
    spline = write(folder, "spline.json", {"degree": 2, "knots": KNOTS, "points": POINTS[kind]})
    return [["check", spline, path, "--format", "json"], ["fit", path, "--degree", 1],
            ["eval", spline, "--at-file", path]]


def outcome(command, *options):
    found = run(*command, *options, status=None)
    if command[0] == "check" and found.returncode != 2:
        return found.returncode, json.loads(found.stdout)["count"], found.stderr
    return found.returncode, found.stdout, found.stderr


CLEAN = {}


def assert_read(folder, kind, numbers, path, remedy=None):
    """Without a remedy, a refusal fails."""
    key = (kind, numbers.tobytes())
    if key not in CLEAN:
        rows = "".join(",".join(map(repr, row)) + "\n" for row in numbers.astype(float).tolist())
        clean = write(folder, "clean.csv", rows)
        CLEAN[key] = [outcome(command, "--index", "no", "--header", "no")[:2]
                      for command in commands(folder, kind, clean)]
    for command, expected in zip(commands(folder, kind, path), CLEAN[key]):
        status, printed, notes = outcome(command)
        if status == 2 and remedy is not None:
            assert any(option in notes for option in ("--index", "--header", "--columns")), notes
            status, printed, notes = outcome(command, *remedy)
        assert expected[0] != 2 and (status, printed) == expected, (command[0], notes)


def frame_of(kind, rows, named=True):
    return ROWS[rows](pd.DataFrame(table_of(kind), columns=NAMES[kind] if named else None))


@pytest.mark.parametrize("kind, rows, index, header, separator, quoting, form", some(
    itertools.product(POINTS, ROWS, [True, False], ["names", "reversed", "numbers", None],
                      ",;\t ", [csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL],
                      [None, "%.17g", "%.16e", "%.12f"]), 120))
def test_to_csv(tmp_path, kind, rows, index, header, separator, quoting, form):
    frame = frame_of(kind, rows, header != "numbers")
    path = tmp_path / "table.csv"
    (frame.iloc[:, ::-1] if header == "reversed" else frame).to_csv(
        path, index=index, header=header is not None, sep=separator, quoting=quoting,
        float_format=form)
    remedy = ["--index", "yes" if index else "no", "--header", "yes" if header else "no"]
    if header == "reversed":
        remedy = ["--columns", ",".join(NAMES[kind])]
    assert_read(tmp_path, kind, frame.to_numpy(), path, None if header == "names" else remedy)


WRITERS = {
    "to_csv": lambda frame: frame.to_csv(),
    "unnamed": lambda frame: pd.DataFrame(frame.to_numpy()).to_csv(),
    "decimal comma": lambda frame: frame.to_csv(sep=";", decimal=","),
    "no index label": lambda frame: frame.to_csv(index_label=False),
    "reset_index": lambda frame: frame.reset_index().to_csv(index=False),
    "set_index": lambda frame: frame.set_index(frame.columns[0]).to_csv(),
    "labels": lambda frame: frame.assign(label="run 1", good=True).to_csv(),
    "arrays in cells": lambda frame: pd.DataFrame(
        {"t": frame.iloc[:, 0], "point": list(frame.to_numpy()[:, 1:])}).to_csv(),
    "to_string": lambda frame: frame.to_string(float_format=repr),
    "to_json": lambda frame: frame.to_json(orient="values", double_precision=15),
    "print": lambda frame: str(frame.to_numpy()),
    "repr": lambda frame: repr(frame.to_numpy()),
    "wrapped": lambda frame: np.array2string(frame.to_numpy(), max_line_width=12),
    "tolist": lambda frame: str(frame.to_numpy().tolist()),
    "indented": lambda frame: json.dumps(frame.to_numpy().tolist(), indent=1),
    "loop": lambda frame: "\n".join(f"{row[0]} {row[1:]}" for row in frame.to_numpy()),
    "list loop": lambda frame: "\n".join(f"{r[0]} {r[1:]}" for r in frame.to_numpy().tolist()),
    "zip": lambda frame: str([(row[0], row[1:]) for row in frame.to_numpy()]),
}


@pytest.mark.parametrize("kind, rows, writer", some(itertools.product(POINTS, ROWS, WRITERS), 50))
def test_defaults_and_prints_are_read(tmp_path, kind, rows, writer):
    frame = frame_of(kind, rows)
    with np.printoptions(precision=17, floatmode="unique"):
        path = write(tmp_path, "table.txt", WRITERS[writer](frame) + "\n")
    assert_read(tmp_path, kind, frame.to_numpy(), path)


@pytest.mark.parametrize("kind, rows, separator, form, header, comments", some(itertools.product(
    POINTS, ROWS, " ,\t;", ["%.18e", "%.17g", "%24.16f"], [True, False], ["# ", ""]), 30))
def test_savetxt(tmp_path, kind, rows, separator, form, header, comments):
    numbers, path = frame_of(kind, rows).to_numpy(), tmp_path / "table.txt"
    np.savetxt(path, numbers, form, separator, comments=comments,
               header=separator.join(NAMES[kind]) * header)
    assert_read(tmp_path, kind, numbers, path)


@pytest.mark.parametrize("code, byte_order, order, version", some(itertools.product(
    ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"], "<>", "CF", [1, 2, 3]), 30))
def test_npy(tmp_path, code, byte_order, order, version):
    numbers = table_of("curve")[2:] * ([1, 1, 1] if code[0] == "u" else [1, -1, 1])
    numbers = np.array(numbers, dtype=byte_order + code, order=order)
    with open(tmp_path / "table.npy", "wb") as out:
        np.lib.format.write_array(out, numbers, (version, 0))
    assert_read(tmp_path, "curve", numbers.astype(float), tmp_path / "table.npy")


def test_npy_of_records(tmp_path):
    frame = frame_of("curve", "filtered")
    records = frame.assign(name="é").to_records(column_dtypes={"name": "U3"})
    np.save(tmp_path / "table.npy", records)
    assert_read(tmp_path, "curve", frame.to_numpy(), tmp_path / "table.npy")


@pytest.mark.parametrize("order", "CF")
def test_long_npy_from_a_file_and_a_pipe(tmp_path, order):
    at = np.linspace(0, 8, 40001)
    numbers = np.array(np.column_stack([at, BSpline(KNOTS, POINTS["curve"], 2)(at)]), order=order)
    numbers[-2, 2] += 1e-9
    content = io.BytesIO()
    np.save(content, numbers)
    (tmp_path / "table.npy").write_bytes(content.getvalue())
    for path in [tmp_path / "table.npy", "-"]:
        found = subprocess.run([KNOTARY, *commands(tmp_path, "curve", path)[0]],
                               input=content.getvalue(), capture_output=True)
        report = json.loads(found.stdout)
        assert (report["count"], [f["count"] for f in report["failures"]]) == (40001, [1])


def test_design_matrices(tmp_path):
    matrix = BSpline.design_matrix(SITES, KNOTS, 2).toarray()
    check = commands(tmp_path, "function", tmp_path / "table")[0] + ["--basis"]
    for content in [pd.DataFrame(matrix, index=SITES).to_csv(),
                    np.array2string(np.column_stack([SITES, matrix]), precision=17)]:
        write(tmp_path, "table", content)
        assert outcome(check)[:2] == (0, matrix.size)


def test_printed_parameters(tmp_path):
    at = np.arange(65) / 8
    command = commands(tmp_path, "function", tmp_path / "table")[2]
    found = set()
    for content in ["\n".join(map(str, at)), at, repr(at), at.tolist(), pd.Series(at).to_csv(),
                    pd.Series(at).to_csv(index=False), pd.Series(at).to_string()]:
        write(tmp_path, "table", f"{content}\n")
        found.add(run(*command).stdout)
    assert len(found) == 1

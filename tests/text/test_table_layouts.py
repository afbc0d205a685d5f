"""Tables as programs write them give what the clean table gives, or a refusal with its remedy."""

import struct

import pytest
from knotary_cli import refusal, run, run_csv, run_json, write

FUNCTION = {"degree": 2, "knots": [0, 0, 0, 1, 2, 4, 4, 4], "points": [1, 3, 2, 5, 4]}
SURFACE = {"degree": [1, 1], "knots": [[0, 0, 1, 1]] * 2, "points": [[0, 0.5], [0.25, 0.75]]}
VOLUME = {"degree": [1] * 3, "knots": [[0, 0, 1, 1]] * 3,
          "points": [[[0, 1], [2, 3]], [[4, 5], [6, 7]]]}  # 4u + 2v + w
CLEAN = "0.25,1.84375\n0.5,2.375\n1.5,2.375\n"  # values of FUNCTION


@pytest.fixture
def commands(tmp_path):
    spline = write(tmp_path, "spline.json", FUNCTION)
    return {"check": ["check", spline, "-"], "fit": ["fit", "-", "--degree", 1],
            "eval": ["eval", spline, "--at-file", "-"]}


def result(command, table, *options):
    """What does not depend on the numbers of the lines."""
    if command[0] == "check":
        return run_json(*command, *options, stdin=table)["count"]
    return run(*command, *options, stdin=table).stdout


def rows(form, before="", after="", between="\n"):
    """The clean table, with {0} and {1} for its cells, {i} from 0 and {n} from 1."""
    return before + between.join(form.format(*line.split(","), i=i, n=i + 1)
                                 for i, line in enumerate(CLEAN.split())) + after + "\n"


@pytest.mark.parametrize("table", [
    # pandas, R, Julia
    rows("{i} {0} {1}", " x y\n"), rows("{i} {0} {1}", " 0 1\n"), rows("{i},{0},{1}", "x,y\n"),
    rows("{0},{1}", '"0","1"\n'), rows("{0},{1}", "x,0\n"),
    rows("{i}  {0}  {1}", "      x    y\n"), rows("{0}   {1}", "x\n", "\nName: y, dtype: float64"),
    rows("{n} {0} {1}", "x y\n"), rows('"{n}0" {0} {1}', '"x" "y"\n'), rows('"{n}" {0} {1}'),
    rows('"{n}",{0},{1},"a b"', '"","x","y","label"\n'), rows("[{n},] {0} {1}", "   [,1] [,2]\n"),
    rows("[{n},] {0} {1}", "     x  y\n"), rows("[1] {0} {1}"), rows('[1] "{0} {1}"'),
    rows("[{n},] {0}", "  [,1]\n") + rows("[{n},] {1}", "  [,2]\n"),
    rows("{n} {0} {1}", "# A tibble: 3 × 2\n      x     y\n  <dbl> <dbl>\n"),
    rows(" {0}  {1}", "3×2 Matrix{Float64}:\n"), rows("{0} {1}", "[", "]", "; "),
    rows("  {n} │ {0} {1}", "3×2 DataFrame\n Row │ x  y\n     │ Float64  Float64\n────┼────\n"),
    # MATLAB and Octave
    rows("  {0}  {1}", "\nans =\n\n"), rows("{0} {1}", "A = [", "];", ";\n"),
    rows("{0} {1}", "A = [\n", "\n];"), rows("{0} {1}", "  3×2 table\n\n  x   y\n ___ ___\n\n"),
    rows("{0}", "A =\n Column 1\n\n") + rows("{1}", "\n Column 2\n\n"),
    "A =\n\n  1.0e-01 *\n\n 2.5 18.4375\n 5.0 23.75\n 15.0 23.75\n",
    # print() and its like
    rows('{i},{0},"[{1}]"', ",t,point\n"), rows("{0} {1}", ">> A\n", "\n>> "),
    rows("{0} [{1}]"), rows("{0} ({1},)"), rows("{0} array([{1}], dtype=float32)"),
    rows("[{0}, {1}]", "[", "]", ", "), rows("({0}, [{1}])", "[", "]", ",\n "),
    rows("[{0},{1}]", "[", "]", ","), rows("{{{0}, {1}}}", "{", "}", ", "),
    rows("[{0}, {1}]", "array([", "], dtype=float32)", ",\n       "),
    rows("  [\n    {0},\n    {1}\n  ]", "[\n", "\n]", ",\n"),
    rows("  [{0}, {1}],  # f(x) at [{i}]", "table = [\n", "\n]"),
    rows("(np.float64({0}), array([{1}]))", "[", "]", ", "), rows("t = {0} y = {1}"),
    "(Fraction(1, 4), Fraction(59, 32))\n(0.5, Fraction(19, 8))\n(Fraction(3, 2), 2.375)\n",
    # titles, and columns of text
    rows("{0}\t\t{1}"), rows("{1}\t\t{0}", "y\t\tx\n"), rows("({i}, {0}, {1})", "x, y\n"),
    rows("{0} {1}", "Run 7\n"), rows("{0}\t{1}", "Run 7\n"), rows("{0},{1}", "Run 7\n"),
    rows("{0} {1}", "Run 7\ntime sensor 1\n"), rows("{0};{1}", "Run 7\ntime;sensor 1\n"),
    rows("{0} {1}", "knots = [0, 1, 2]\n"), rows("{0},{1}", "Results\n"),
    rows("{0}\t{1}\tab\tcd\tef", "Run 7\nx\ty\ta\tb\tc\n"), rows("p{i},{0},{1}"),
])
def test_layouts_are_read(commands, table):
    for command in commands.values():
        assert result(command, table) == result(command, CLEAN)


@pytest.mark.parametrize("table, remedy", [
    (rows("{i},{0},{1}"), "--index yes"),
    (rows("{i} {0} {1}", "Some data\n"), "--index yes"),
    (rows("{0},{1}", "0,1\n").replace("1.5", "1.50"), "--header yes"),
    (rows("{0},{1}", ",y\n"), "--index no"),
    (rows("{1},{0}", "z,t\n"), "--columns t,z"),
])
def test_doubt_is_refused_or_settled(commands, table, remedy):
    for command in commands.values():
        expected = result(command, CLEAN)
        assert result(command, table, *remedy.split()) == expected
        found = run(*command, stdin=table, status=None)
        if found.returncode == 2:
            assert remedy.split()[0] in found.stderr
        else:
            assert result(command, table) == expected


def test_the_domain_tells_an_index_from_parameters(commands):
    assert result(commands["check"], rows("{n}0,{0},{1}")) == 3
    assert result(commands["eval"], rows("{n}0,{0}")) == result(commands["eval"], CLEAN)
    assert result(commands["eval"], "0,7.5\n1,8.5\n") == result(commands["eval"], "0\n1\n")
    assert "--index no" in refusal(*commands["eval"], stdin="0,2.5\n1,3.5\n")


def test_sites_that_are_whole_numbers(commands):
    fit, years = commands["fit"], "1990,1.5,2\n2000,3.5,1\n2010,2.5,4\n"
    assert "--index no" in refusal(*fit, stdin=",a,b\n" + years)
    expected = result(fit, "year,a,b\n" + years)
    assert result(fit, ",a,b\n" + years, "--index", "no") == expected and "1990" in expected
    assert result(fit, "# year a b\n" + years) == expected
    typed = "0,0,0\n1,1,2\n2,3,1\n"
    assert result(fit, typed) == result(fit, "t,x,y\n" + typed)


def test_names_order_columns_only_with_the_numbers(commands, tmp_path):
    fit, samples = commands["fit"], "0.25,1\n0.5,3\n1.5,2\n"
    assert result(fit, "z,T\n" + samples) == result(fit, samples)
    assert result(fit, "y,t\n1,0.25\n3,0.5\n2,1.5\n") == result(fit, samples)
    assert "--columns z,T or --columns T,z" in refusal(*fit, stdin="z,T\n1,2\n2,4\n3,5\n")
    surface = write(tmp_path, "surface.json", SURFACE)
    for table in ["x,y,T\n0.5,1,0.625\n", "z,v,u\n0.625,1,0.5\n", "u:v,z\n0:1,0.5\n1:0,0.25\n",
                  "| u:v | z |\n|---|---|\n| 0:1 | 0.5 |\n| 1:0 | 0.25 |\n"]:
        run("check", surface, "-", stdin=table)


def test_a_numbered_row_is_judged_by_check(commands):
    assert result(commands["check"], "0,1\n" + CLEAN) == 4
    assert result(commands["check"], "0,1\n" + CLEAN, "--header", "yes") == 3
    assert "--header no" in refusal(*commands["fit"], stdin="0,1\n" + CLEAN)
    assert "taken as a row" in run(*commands["fit"], stdin="0,1\n0.5,3\n1,2\n").stderr


def test_columns_are_picked(commands):
    table = "x,y,dy\n0.25,1.84375,2.75\n0.5,2.375,1.5\n"
    check = commands["check"]
    assert "--columns x,y" in refusal(*check, stdin=table)
    assert result(check, table, "--columns", "1-2") == 2
    assert result(check, "# " + table, "--columns", "X,dy", "--derivative", 1) == 2
    assert result(check, rows("{i},{1},{0}", ",0,1\n"), "--columns", "1,0") == 3
    run(*check, "--columns", "x,dy", stdin=table, status=1)
    for columns, words in [("x,z", "no column 'z'"), ("1,4", "has 3"), ("x", "picks 1, but 2"),
                           ("1,x", "twice")]:
        assert words in refusal(*check, "--columns", columns, stdin=table)


@pytest.mark.parametrize("table", [
    "0.25 0.5 1.5", "[0.25, 0.5, 1.5]", "[1] 0.25 0.50\n[3] 1.50", "x = [0.25;0.5;1.5]",
    "array([0.25, 0.5 , 1.5 ])", "c(0.25, 0.5, 1.5)", "[[0.25], [0.5], [1.5]]",
    "x =\n Columns 1 through 2\n 0.25 0.5\n Column 3\n 1.5", "[0.25,\n 0.5,\n 1.5]",
    f"[{0.25:.24f} {0.5:.24f}\n 1.5]", '"0"\n0.25\n0.5\n1.5',
])
def test_a_row_of_parameters(commands, table):
    assert result(commands["eval"], table + "\n") == result(commands["eval"], CLEAN)


@pytest.mark.parametrize("table, words", [
    ("0.25 0.5", "--columns 1"), ("0,25\n0,5", "--decimal comma"),
    ("0.25 0.5 1.5 2.5\n1 3 2 5", "along the rows"), ("[0.5, 1,\n 2, 3]", "along the rows"),
    ("[0.25 0.5 ... 1.5 2.5]", "leaves out"), (" x ... y\n0 0.5 ... 1", "leaves out"),
    ("  x\n1 0.5\n# … with 9 more rows", "leaves out"), ("[[0.5, 1], [1.5, 2", "not closed"),
    ("[1\0 2]\n\x1a", "NUL"), ("[[[0.5, 1], [1, 2]], [[2, 1], [3, 1]]]", "three deep"),
    ("Columns 1 through 2\n1 2\n3 4\nColumn 3\n5", "blocks"),
])
def test_what_cannot_be_read_whole_is_refused(commands, table, words):
    assert words in refusal(*commands["eval"], stdin=table)


def test_what_only_looks_like_text_or_a_list_is_not_dropped(commands):
    for form in ["{0},{1},{1}m", "{0},({1})", "{0} {1} mpf({1})"]:
        assert "not a number" in refusal(*commands["fit"], stdin=rows(form))


def test_a_dense_matrix_is_graded_value_by_value(commands):
    table = "0.5,0.25,0.625,0.125,0,0\n2.5,0,0,0.375,0.5625,0.0625\n"
    for header in ["", "x,0,1,2,3,4\n", ",0,1,2,3,4\n"]:
        assert result(commands["check"], header + table, "--basis") == 10
    wrong = run_json(*commands["check"], "--basis", stdin=table.replace("0,0\n", "0,1e-3\n"),
                     status=1)
    assert sum(failure["count"] for failure in wrong["failures"]) == 1


def test_volumes(tmp_path):
    volume = write(tmp_path, "volume.json", VOLUME)
    expected = [["1/2", "1/4", "1", "7/2"], ["0", "0", "1/2", "1/2"]]
    for table in ["0.5:0.25:1\n0:0:0.5\n", "0.5:0.25:1 0:0:0.5\n", "w,v,u\n1,0.25,0.5\n0.5,0,0\n"]:
        assert run_csv("eval", volume, "--at-file", "-", stdin=table) == expected
    grid = run_csv("eval", volume, "--grid", "2:1:2")
    assert [row[3] for row in grid] == ["0", "1", "4", "5"]
    assert "N:M:L" in refusal("eval", volume, "--grid", "2:2")
    run("check", volume, "-", stdin="0.5,0.25,1,3.5\n")
    run("check", volume, "-", stdin="0.5,0.25,1,3.25\n", status=1)
    run("check", volume, "-", "--basis", stdin="0.5,0.25,1,1,0,1,0.375\n")
    run("check", volume, "-", "--basis", stdin="0.5,0.25,1,1,1,0,0.375\n", status=1)


def npy(folder, descr, shape, data):
    header = f"{{'descr': {descr!r}, 'fortran_order': False, 'shape': {shape}, }}\n".encode()
    path = folder / "table.npy"
    path.write_bytes(b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + data)
    return path


def test_npy_is_read_exactly(tmp_path):
    line = {"degree": 1, "knots": [-2**63, -2**63, 2**63, 2**63], "points": [0, 1]}
    whole = [2**62 + 1, -2**63, -3]
    path = npy(tmp_path, ">i8", (3,), struct.pack(">3q", *whole))
    assert [int(row[0]) for row in run_csv("eval", "-", "--at-file", path, stdin=line)] == whole
    path = npy(tmp_path, "<f2", (2,), struct.pack("<2e", -1.5, 2.0**-24))
    assert [row[0] for row in run_csv("eval", "-", "--at-file", path, stdin=line)] == [
        "-3/2", "1/16777216"]


@pytest.mark.parametrize("descr, shape, size, words", [
    ("<f8", (2,), 15, "cut short"), ("<f8", (2,), 17, "more follows"),
    ("<c16", (1,), 16, "astype"), ("|O", (1,), 8, "astype"), ("<f8", (1, 1, 1), 8, "reshape"),
    ("<f8", (1, 10**12), 8, "--limit"), ("<f8", (10**17, 1000), 8, "impossibly"),
    ("<f8", (-1,), 8, "malformed"), ([("p", "<f8", (2,))], (1,), 16, "column_stack"),
    ("<f8", (0, 2), 0, "no parameters"),
])
def test_bad_npy(tmp_path, descr, shape, size, words):
    path = npy(tmp_path, descr, shape, bytes(size))
    assert words in refusal("eval", "-", "--at-file", path, stdin=FUNCTION)


def with_commas(form, before="", after="", between="\n"):
    return rows(form, before, after, between).replace(".", ",")


@pytest.mark.parametrize("table", [
    with_commas("{{{0};{1}}},"), with_commas("{{{0}e+00;{1}e+00}},"), with_commas("{0}e0;{1}e0"),
    with_commas("({0}e+00\t{1}e+00)"), with_commas("[{0}e+00 {1}e+00]", "[", "]", ",\n"),
    with_commas("{0} {1}", "[", "]", "; "), with_commas("{0};[{1}]"),
    with_commas("{0}e+00;[{1}e+00]"),
])
def test_decimal_commas_in_lists_are_read(commands, table):
    for command in commands.values():
        assert result(command, table) == result(command, CLEAN)


@pytest.mark.parametrize("table", [
    with_commas("{0} [{1}]"), with_commas("{0}\t[{1}]"), with_commas("({0}, {1})"),
    with_commas("{0}, {1}"), with_commas("{{{0}, {1}}}", "{", "}", ", "),
])
def test_commas_of_two_kinds_need_the_option(commands, table):
    for command in commands.values():
        assert "--decimal comma" in refusal(*command, stdin=table)
        assert result(command, table, "--decimal", "comma") == result(command, CLEAN)


def test_commas_in_lists_of_whole_numbers(commands):
    fit, evaluate = commands["fit"], commands["eval"]
    for table in [with_commas("{{{0}}},"), with_commas("{0}", "[", "]", "; ")]:
        assert "--decimal comma" in refusal(*evaluate, stdin=table)
        assert result(evaluate, table, "--decimal", "comma") == result(evaluate, CLEAN)
    assert "outer brackets" in refusal(*evaluate, stdin=with_commas("{0};{1}", "[", "]"))
    whole = result(fit, "0,5\n1,7\n2,4\n3,1\n")
    assert result(fit, "[0,5;1,7\n2,4;3,1]\n", "--decimal", "point") == whole
    for table in ["[0,5;1,7;2,4;3,1]", "[[0,5], [1,7], [2,4], [3,1]]", "[0,5;\n1,7\n2,4\n3,1]"]:
        assert result(fit, table + "\n") == whole


def test_whole_parameters_without_a_header(commands):
    fit, evaluate = commands["fit"], commands["eval"]
    years = "1990,1.5,2\n2000,3.5,1\n2005,2.5,4\n"
    assert result(fit, years) == result(fit, "year,a,b\n" + years)
    assert "the parameter is 1" in run(*fit, stdin=years).stderr
    tens = "0,1.5,2\n10,3.5,1\n25,2.5,4\n"
    assert result(fit, tens) == result(fit, "x,a,b\n" + tens)
    # The last three are frames that are filtered or sliced, and unsorted.
    for doubtful in ["0,1.5,2\n1,3.5,1\n2,2.5,4\n", "0,1.5,2\n2,2.5,1\n4,3.5,4\n",
                     "2,1.5,2\n0,3.5,1\n4,2.5,4\n", "0,1.5,2\n1,3.5,1\n4,2.5,4\n",
                     "0,1.5,2\n2,3.5,1\n4,2.5,4\n", "2,1.5,2\n3,3.5,1\n4,2.5,4\n"]:
        for command in fit, evaluate:
            assert "--index no" in refusal(*command, stdin=doubtful)


@pytest.mark.parametrize("table", ["0, 1\n0.1, 1.10\n0.3, 1.35\n", "0,1\n1/3,1.5\n0.5,2.0\n",
                                   "0,1\n0x1.8p-3,1.5\n0.5,2.0\n"])
def test_a_first_row_that_pandas_cannot_have_written(commands, table):
    assert result(commands["fit"], table) == result(commands["fit"], "x,y\n" + table)

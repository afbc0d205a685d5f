"""`knotary papers hermes`, against the paper's figures and a run in Python's own doubles."""

import re
from fractions import Fraction
from math import comb
from xml.etree import ElementTree

import pytest
from knotary_cli import run_json

U = Fraction(1, 2**53)


@pytest.fixture(scope="module", name="picture")
def picture_path(tmp_path_factory):
    return tmp_path_factory.mktemp("hermes") / "figures.svg"


@pytest.fixture(scope="module", name="findings")
def findings_of_the_paper(picture):
    result = run_json("papers", "hermes", "--svg", picture)
    assert result["pass"]
    return result["findings"]


def at(findings, place, kind):
    return [f for f in findings if (f["place"], f["kind"]) == (place, kind)]


def number(formula):
    """Of "0.125 - 1.75 v - 0.25 u" and the like."""
    terms = re.findall(r"(-?)(?=[\duv])([\d.]*)([uv]?)\^?(\d?)", formula.replace(" ", ""))
    letters = {"": 1, "u": U, "v": 1001 * U}
    return sum(Fraction(sign + (factor or "1")) * letters[letter]**int(power or 1)
               for sign, factor, letter, power in terms)


def test_the_table_is_whole_and_is_de_casteljau_s_triangle(findings):
    table = dict(f["subject"].split(" = ") for f in at(findings, "Table 3.1", "identity")[1:])
    assert len(table) == 30
    s = 0.5 + 1001 * 2.0**-53
    rounded = [1, -0.75, 0.5, -0.25, 0]
    exact = list(map(Fraction, rounded))
    for k in (3, 2, 1, 0):
        rounded = [(1 - s) * a + s * b for a, b in zip(rounded, rounded[1:])]
        exact = [a + Fraction(s) * (b - a) for a, b in zip(exact, exact[1:])]
        for j in range(k + 1):
            parts = [number(table[f"{name}({k},{j})"]) for name in ("b", "db", "error")]
            assert parts[0] == rounded[j] and sum(parts) == exact[j]
    assert table["db(0,0)"] == "-0.0625 u" and table["error(0,0)"] == "-4 v^3 + 8 v^4"


def test_every_claim_holds(findings):
    claims = [f for f in findings if f["kind"] == "claim"]
    assert {f["place"] for f in claims} == {
        "Theorem 2.2", "Theorem 3.1", "Theorem 4.2", "section 4.1", "Figure 5.1", "Figure 5.2"}
    assert {f["verdict"] for f in claims} == {"holds"}


def test_a_plain_sum_of_the_parts_can_differ_in_the_last_bit(findings):
    [seen] = at(findings, "section 4.1", "observation")
    assert "18 of 401" in seen["computed"]  # counted with de_casteljau_k of test_schemes.py


def test_the_multipliers_follow_the_recurrence_of_appendix_b(findings):
    def r(F, k):
        return 3 if F == 1 else 3 * q(F - 1, k - 1) + 5 * (F - 1) * r(F - 1, k)

    def q(F, n):
        return sum(r(F, k) for k in range(1, n + 1))

    for K, claim in zip((2, 3, 4), at(findings, "Theorem 4.2", "claim"), strict=True):
        assert f"u + {q(K, 8)} u^{K} cond" in claim["subject"]


def test_the_noise_of_figure_5_1_is_that_of_plain_doubles(findings):
    # (s - 1)(s - 3/4)^7 = -(1 - s) (-3/4 (1 - s) + s/4)^7
    points = [float(-Fraction(comb(7, j), comb(8, j)) * (-3)**(7 - j) / 4**7) for j in range(8)]
    errors, sizes = [], []
    for j in range(-200, 201):
        s, row = float(Fraction(3, 4) + Fraction(j, 2 * 10**7)), points + [0]
        while len(row) > 1:
            row = [(1 - s) * a + s * b for a, b in zip(row, row[1:])]
        true = (Fraction(s) - 1) * (Fraction(s) - Fraction(3, 4))**7
        errors.append(abs(Fraction(row[0]) - true))
        sizes.append(abs(true))
    [claim] = at(findings, "Figure 5.1", "claim")
    assert f"are {float(max(errors) / max(sizes)):.2g}," in claim["computed"]


def test_the_errata_have_counter_examples(findings):
    precision, growth = (f for f in findings if f["kind"] == "erratum")
    assert float(precision["computed"].split()[-1]) > 1e-4
    assert float(growth["computed"]) == pytest.approx(5**7, rel=0.01)


def test_the_pictures_show_both_experiments(findings, picture):
    words = " ".join(ElementTree.parse(picture).getroot().itertext())
    assert words.count("Figure 5.1") >= 3 and "Figure 5.2" in words
    assert "compensated-de-boor-4" in words and "condition number" in words

"""`knotary papers`, against values that were worked out apart from it."""

import pytest
from knotary_cli import refusal, run, run_csv, run_json


@pytest.fixture(scope="module", name="findings")
def findings_of_three_papers():
    result = run_json("papers", "joy", "shaini", "casciola")
    assert result["pass"] and result["failed"] == 0
    return result["findings"]


def chosen(findings, paper, kind):
    return [f for f in findings if (f["paper"], f["kind"]) == (paper, kind)]


def test_shaini_values(findings):
    def computed(place):
        return [f["computed"] for f in chosen(findings, "shaini", "value") if f["place"] == place]

    assert [value for value in computed("Table 2") if value != "0"] == (
        "1 1/2 1/2 1/8 3/4 1/8 1/48 23/48 23/48 1/48".split())
    assert computed("Example 2") == "3/5 3/10 4/5 1/5 8/15 13/15".split()
    assert computed("Example 3") == "0 1/3 1 2 8/3 3".split()
    assert "P(9,3) = 4/375 P6 + 311/750 P7 + 202/375 P8 + 9/250 P9" in [
        f["subject"] for f in findings]


def test_errata_have_computed_counter_examples(findings):
    assert [f["computed"] for f in chosen(findings, "joy", "erratum")] == ["1/8"]
    shaini = chosen(findings, "shaini", "erratum")
    assert [f["computed"] for f in shaini[:-1]] == "3/4 1/8 1 5/8 0 61/108 8/27".split()
    assert shaini[0]["printed"] == "9/8" and "Schoenberg-Whitney" in shaini[-1]["computed"]
    semicircle, two_zeros, pole = chosen(findings, "casciola", "erratum")
    assert semicircle["computed"] == "1, 0, 0" and "breaks down" in semicircle["printed"]
    assert two_zeros["computed"] == "1/4, 3/4, 3/4, 1/4" and "breaks down" in two_zeros["printed"]
    assert pole["printed"] == "1/4, -1/2, 1/4" and "pole" in pole["computed"]
    assert any("4/3, -2/3, 1/3" in f["computed"] and f["verdict"] == "holds"
               for f in chosen(findings, "casciola", "claim"))


def test_formats_hold_the_same_findings(findings):
    subjects = [f["subject"] for f in findings if f["paper"] == "joy"]
    assert [row[3] for row in run_csv("papers", "joy")] == subjects
    text = " ".join(run("papers", "joy").stdout.split())
    assert all(subject in text for subject in subjects) and "PASS" in text


def test_unknown_name_is_refused():
    assert "shaini" in refusal("papers", "shani")

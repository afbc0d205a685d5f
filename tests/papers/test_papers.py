"""`knotary papers`, against values that were worked out apart from it."""

import os
from xml.etree import ElementTree

import pytest
from knotary_cli import refusal, run, run_csv, run_json


def chosen(findings, paper, kind):
    return [f for f in findings if (f["paper"], f["kind"]) == (paper, kind)]


def test_shaini_values(findings):
    def computed(place):
        return [f["computed"] for f in chosen(findings, "shaini", "value") if f["place"] == place]

    assert [value for value in computed("Table 2") if value != "0"] == (
        "1 1/2 1/2 1/8 3/4 1/8 1/48 23/48 23/48 1/48".split())
    assert computed("Example 2") == "9 3/5 3/10 4/5 1/5 8/15 13/15".split()
    assert computed("Example 3") == "0 1/3 1 2 8/3 3".split()
    assert "P(9,3) = 4/375 P6 + 311/750 P7 + 202/375 P8 + 9/250 P9" in [
        f["subject"] for f in findings]


def test_the_errata_are_these(findings):
    def errata(paper):
        return sorted((f["printed"], f["computed"]) for f in chosen(findings, paper, "erratum"))

    assert errata("joy") == [("0", "1/8")]
    assert errata("shaini") == [("0", "1"), ("0", "1/8"), ("0", "61/108"), ("1", "0"),
                                ("9/8", "3/4"), ("positive", "0")]
    assert [true for printed, true in errata("casciola") if "breaks down" in printed] == [
        "1, 0, 0", "1/4, 3/4, 3/4, 1/4"]
    assert errata("bister-prautzsch") == [("integrable", "divergent")]
    rest = 1
    for k in range(100):
        rest *= 1 - 2.0 ** -(k + 3)
    assert errata("bajaj-xu") == [("-3/2", "-3"), ("1", "2"), ("1.00000", f"{1 - rest:.6f}"),
                                  ("1/4", "1/2")]


@pytest.mark.parametrize("paper, figure", [
    ("shaini", "the rank is 4 of 6"), ("shaini", "0 and 8/27"), ("shaini", "1/2 is 5/8"),
    ("shaini", "median relative error"), ("joy", "relative error 9.01e+15"),
    ("casciola", "1/4, -1/2, 1/4"), ("casciola", "one weight in four negative"),
    ("casciola", "c(1) is 5/13, and by (5) 1/2"), ("bister-prautzsch", "in the power basis"),
    ("bajaj-xu", "0.231914 and 0.248050"), ("bajaj-xu", "f64: missed pole")])
def test_what_a_paper_does_not_claim_is_an_observation(findings, paper, figure):
    assert {(f["kind"], f["verdict"]) for f in findings
            if f["paper"] == paper and figure in f["computed"]} == {("observation", "observed")}


def test_the_papers_own_claims_hold(findings):
    claims = [f for f in findings if f["kind"] == "claim" and f["paper"] != "hermes"]
    assert {f["verdict"] for f in claims} == {"holds"}
    assert any("4/3, -2/3, 1/3" in f["computed"] for f in claims)
    assert any("0.7779316199437287031131" in f["computed"] for f in claims)
    assert len(chosen(findings, "bajaj-xu", "value")) == 20


def test_a_seed_changes_figures_and_no_verdict(findings):
    """With KNOTARY_SWEEP set, every paper on ten seeds."""
    sweep = "KNOTARY_SWEEP" in os.environ
    first = [f for f in findings if sweep or f["paper"] == "joy"]
    for seed in range(2, 11 if sweep else 3):
        other = run_json("papers", *[] if sweep else ["joy"], "--seed", seed)["findings"]
        assert [(f["subject"], f["verdict"]) for f in other] == [
            (f["subject"], f["verdict"]) for f in first]
        assert {"identity", "claim"} <= {a["kind"] for a, b in zip(first, other) if a != b}


def test_figures(tmp_path):
    picture = tmp_path / "figures.svg"
    assert "no figures" in refusal("papers", "joy", "--svg", picture) and not picture.exists()
    run("papers", "shaini", "--svg", picture)
    words = " ".join(ElementTree.parse(picture).getroot().itertext())
    assert all(f"Fig. {number}." in words for number in range(1, 6))


def test_formats_hold_the_same_findings(findings):
    subjects = [f["subject"] for f in findings if f["paper"] == "joy"]
    assert [row[3] for row in run_csv("papers", "joy")] == subjects
    text = " ".join(run("papers", "joy").stdout.split())
    assert all(subject in text for subject in subjects) and "PASS" in text


def test_unknown_name_is_refused():
    assert "shaini" in refusal("papers", "shani")

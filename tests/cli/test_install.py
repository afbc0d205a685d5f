"""What `make install` leaves is enough, away from the checkout."""

import pytest
from installed import CC, build, make, output
from knotary_cli import SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized library needs sanitized programs")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a prefix")
    make("install", f"PREFIX={folder}")
    return folder


def test_the_command_does_its_main_job(prefix):
    assert "PASS" in output(
        prefix / "bin" / "knotary",
        "check",
        "examples/cubic.json",
        "examples/demo/scipy.csv",
        cwd=prefix / "share" / "doc" / "knotary",
    )
    assert ".SS knotary check" in (prefix / "share" / "man" / "man1" / "knotary.1").read_text()


def test_a_program_builds_with_pkg_config_alone(prefix):
    program = build(
        prefix, CC, prefix / "share" / "doc" / "knotary" / "examples" / "check_my_code.c"
    )
    assert "PASS: 101 rows" in output(program)
    assert "libknotary.so.1]" in output("readelf", "-d", program)


def test_only_public_names_are_exported(prefix):
    declared = "".join(header.read_text() for header in (prefix / "include" / "knotary").iterdir())
    for library, flag in [("libknotary.so", "-D"), ("libknotary.a", "-g")]:
        lines = output("nm", flag, "--defined-only", prefix / "lib" / library).splitlines()
        names = [line.split()[2] for line in lines if len(line.split()) == 3]
        assert "kn_check" in names
        assert [
            name for name in names if not name.startswith("kn_") or f"{name}(" not in declared
        ] == []


def test_destdir_and_uninstall(tmp_path):
    make("install", f"DESTDIR={tmp_path}", "PREFIX=/opt/k")
    assert "prefix=/opt/k\n" in (tmp_path / "opt/k/lib/pkgconfig/knotary.pc").read_text()
    make("uninstall", f"DESTDIR={tmp_path}", "PREFIX=/opt/k")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []

import pytest

from DefeatureWorkbench.model.errors import ComputationError, InputError
from DefeatureWorkbench.model.paths import replacing, write_atomically


def test_an_interrupted_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_link_and_the_permissions_stay(tmp_path):
    path, link = tmp_path / "table.csv", tmp_path / "link.csv"
    path.touch(0o640)
    link.symlink_to(path)
    write_atomically(link, "é\r\n")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"\xc3\xa9\r\n", 0o640)


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(ComputationError, match="table.csv could not be written"):
        write_atomically(tmp_path / "absent" / "table.csv", "")
    with pytest.raises(InputError, match="not a file"):
        write_atomically(tmp_path, "")

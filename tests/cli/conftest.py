import pytest

from tests.bars import write_bar


@pytest.fixture
def bar(tmp_path):
    return write_bar(tmp_path / "bar.step")

import pytest


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
        return path

    return saved

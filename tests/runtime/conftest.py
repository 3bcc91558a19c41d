import shutil

import pytest

from support import ROOT


@pytest.fixture
def installation(tmp_path, monkeypatch):
    """A private one, with an empty cache."""
    for folder in ("lngamma", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return tmp_path

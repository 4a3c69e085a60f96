"""Fixtures for the end-to-end tests in tests/ and thorns/*/tests/."""

import pytest
from harness import Blackthorn


@pytest.fixture
def blackthorn(tmp_path):
    """The built program, working in an empty folder."""
    return Blackthorn(tmp_path)

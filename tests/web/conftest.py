import re
import subprocess

import pytest

from tests.conftest import KORPAR


@pytest.fixture(scope="package")
def address():
    with subprocess.Popen([*KORPAR, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline()).group()
        finally:
            server.terminate()

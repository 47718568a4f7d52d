"""What the tests share."""

import os
import tempfile
import unittest
from pathlib import Path

STICKY = Path(__file__).resolve().parents[2] / "examples" / "sticky.yaml"


class InFolder(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

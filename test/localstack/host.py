"""Starts LocalStack in host mode, confined to loopback and with the process executor among its plugins."""

import sys
import tempfile
from pathlib import Path

import loopback

ENTRY_POINTS = """[localstack.lambda.runtime_executor]
process = process_plugin:ProcessExecutorPlugin
"""


def register_plugin():
    """Plugins are the entry points of any distribution on the path, so two files do in place of an install."""
    root = Path(tempfile.mkdtemp())
    distribution = root / "process_executor-0.dist-info"
    distribution.mkdir()
    (distribution / "METADATA").write_text("Metadata-Version: 2.1\nName: process-executor\nVersion: 0\n")
    (distribution / "entry_points.txt").write_text(ENTRY_POINTS)
    sys.path.append(str(root))


loopback.confine()
register_plugin()

from localstack.runtime.main import main  # Importing LocalStack already runs some of it.

main()

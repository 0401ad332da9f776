"""Runs an emulator until stdin closes, so that it never outlives the script that started it, however that ends.

The arguments are the emulator's main module, and a temporary folder to remove at that point.
"""

import os
import runpy
import shutil
import signal
import sys
import threading


def end_with_parent(folder):
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    if hasattr(os, "killpg"):
        os.killpg(os.getpid(), signal.SIGKILL)  # This process leads a group that holds its Lambda workers.
    os._exit(0)


threading.Thread(target=end_with_parent, args=[sys.argv.pop()], daemon=True).start()
runpy.run_module(sys.argv.pop(), run_name="__main__")

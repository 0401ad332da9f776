"""Runs MiniStack until stdin closes, so that it never outlives the script that started it, however that ends."""

import os
import signal
import threading

from ministack.app import main


def end_with_parent():
    os.read(0, 1)
    if hasattr(os, "killpg"):
        os.killpg(os.getpid(), signal.SIGKILL)  # This process leads a group that holds its Lambda workers.
    os._exit(0)


threading.Thread(target=end_with_parent, daemon=True).start()
main()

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


def honour_ranges_of_versions():
    """MiniStack sends the whole object when a GET names a version, so every shard would download the whole upload."""
    try:
        from ministack.services import s3
    except ModuleNotFoundError:
        return
    get_object = s3._get_object

    def get_range(bucket, key, headers, query=None):
        status, answer, body = get_object(bucket, key, headers, query)
        span = status == 200 and s3._parse_range(headers.get("range", ""), len(body))
        if not span:
            return status, answer, body
        first, last = span
        # A checksum of the whole object would not match the part.
        answer = {name: value for name, value in answer.items() if not name.lower().startswith("x-amz-checksum-")}
        answer["Content-Length"] = str(last + 1 - first)
        answer["Content-Range"] = f"bytes {first}-{last}/{len(body)}"
        return 206, answer, body[first : last + 1]

    s3._get_object = get_range


honour_ranges_of_versions()

threading.Thread(target=end_with_parent, args=[sys.argv.pop()], daemon=True).start()
runpy.run_module(sys.argv.pop(), run_name="__main__")

"""Runs each Lambda environment as a Node process, where LocalStack would start a container.

As on Lambda, a process stays warm and takes one invocation at a time, has a temporary folder of its own, and is
replaced after it dies or runs out of time. Memory is not limited.
"""

import json
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from localstack import config
from localstack.services.lambda_.invocation.lambda_models import InvocationResult
from localstack.services.lambda_.invocation.runtime_executor import RuntimeExecutor

HOST = "127.0.0.1"
RUNTIME = Path(__file__).with_name("runtime.ts")


class ProcessExecutor(RuntimeExecutor):
    process = None

    @classmethod
    def prepare_version(cls, function_version):
        function_version.config.code.prepare_for_execution()

    @classmethod
    def cleanup_version(cls, function_version):
        """LocalStack removes the unzipped code itself."""

    def start(self, env_vars):
        self.folder = Path(tempfile.mkdtemp(prefix="function-"))
        self.log = self.folder / "log"
        self.log.touch()
        (self.folder / "tmp").mkdir()
        self.variables = {
            **{name: str(value) for name, value in env_vars.items()},
            **{name: os.environ[name] for name in ("PATH", "NODE_PATH", "AWS_EC2_METADATA_DISABLED")},
            "LAMBDA_TASK_ROOT": str(self.function_version.config.code.get_unzipped_code_location()),
            "TMPDIR": str(self.folder / "tmp"),
        }

    def invoke(self, payload):
        request_id = payload["invoke-id"]
        self.log.write_text(f"START RequestId: {request_id}\n")
        if self.process is None or self.process.poll() is not None:
            self.spawn()
        answer = self.exchange(payload)
        logs = self.get_logs()
        print(logs, end="")
        is_error = "error" in answer
        body = json.dumps(answer["error"]) if is_error else answer["result"]
        return InvocationResult(request_id, body.encode(), is_error, logs)

    def spawn(self):
        self.channel, theirs = socket.socketpair()
        with theirs, self.log.open("a") as log:
            self.process = subprocess.Popen(
                ["node", RUNTIME, str(theirs.fileno())],
                cwd=self.variables["LAMBDA_TASK_ROOT"],
                env=self.variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[theirs.fileno()],
            )

    def exchange(self, payload):
        """One line of JSON each way. The errors are named as Lambda names them."""
        seconds = self.function_version.config.timeout
        self.channel.settimeout(seconds)
        try:
            self.channel.sendall(json.dumps(payload).encode() + b"\n")
            with self.channel.makefile("rb") as lines:
                return json.loads(lines.readline())
        except TimeoutError:
            kind, message = "Sandbox.Timedout", f"Task timed out after {seconds:.2f} seconds"
        except (ConnectionError, json.JSONDecodeError):
            kind, message = "Runtime.ExitError", f"Runtime exited with status {self.process.wait()}"
        self.end_process()
        return {"error": {"errorType": kind, "errorMessage": message}}

    def end_process(self):
        if self.process:
            self.process.kill()
            self.process.wait()
            self.channel.close()

    def stop(self):
        self.end_process()
        shutil.rmtree(self.folder, ignore_errors=True)

    def get_logs(self):
        return self.log.read_text(errors="replace") if self.log.exists() else ""

    def get_address(self):
        return HOST

    def get_endpoint_from_executor(self):
        return HOST

    def get_runtime_endpoint(self):
        return config.internal_service_url(host=HOST)

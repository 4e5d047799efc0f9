"""A real `tokid review` process on a free loopback port."""

import re
import subprocess
import sys

import httpx2
import pytest


class Server:
    def __init__(self, *arguments):
        command = [
            sys.executable,
            "-m",
            "tokid",
            "review",
            "--no-browser",
            "--port",
            "0",
            *map(str, arguments),
        ]
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8")
        self.messages = ""
        for line in self.process.stderr:
            self.messages += line
            if match := re.search(r"(http://\S+/)\S*", line):
                self.address, self.url = match[0], match[1]
                break
        else:
            pytest.fail(f"the server did not start: {self.messages}")
        self.api = httpx2.Client(base_url=f"{self.url}api/", timeout=60, trust_env=False)

    def kill(self):
        """Stop it as `kill -9` does, and return the rest of its stderr."""
        self.api.close()
        self.process.kill()
        return "" if self.process.stderr.closed else self.process.communicate()[1]


@pytest.fixture
def launch():
    servers = []

    def start(*arguments):
        servers.append(Server(*arguments))
        return servers[-1]

    yield start
    complaints = "".join(server.kill() for server in servers)
    assert "Traceback" not in complaints

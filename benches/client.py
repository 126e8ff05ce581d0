"""Just enough of an editor to time a language server.

The client has no thread of its own. It reads the server's messages only while it
waits for one, so a measured delay holds little but the server's work. Memory and
processor time come from /proc, and so need Linux.
"""

import json
import subprocess
from pathlib import Path
from typing import Any, Self

Json = dict[str, Any]

# Without refresh support, the server would hold hints back until evaluation ends.
CAPABILITIES = {
    "workspace": {"inlayHint": {"refreshSupport": True}},
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
    },
}

# An editor asks for the hints in view: about this many lines each way.
HALF_A_SCREEN = 25

# The indexes of user time and system time among the fields of /proc/PID/stat.
USER_TICKS_FIELD = 13
SYSTEM_TICKS_FIELD = 14


class Client:
    """A server process, and the conversation with it. Leaving `with` ends both."""

    def __init__(self, binary: str) -> None:
        self.process = subprocess.Popen(
            [binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.last_id = 0
        # By URI: the newest version that was sent, and the newest with diagnostics.
        self.versions: dict[str, int] = {}
        self.diagnosed_versions: dict[str, int | None] = {}

        self.request("initialize", {"capabilities": CAPABILITIES})
        self.notify("initialized", {})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.stdin.close()
        self.process.wait()

    def open(self, uri: str, text: str) -> None:
        """Opens a document, and does not wait for the server."""
        self.versions[uri] = 1
        document = {"uri": uri, "languageId": "hazel", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def edit(self, uri: str, line: int, start: int, end: int, text: str) -> None:
        """Replaces some columns of a line, and does not wait for the server."""
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        replaced = {"start": position(line, start), "end": position(line, end)}
        change = {"range": replaced, "text": text}
        params = {"textDocument": document, "contentChanges": [change]}
        self.notify("textDocument/didChange", params)

    def settle(self, uri: str, line: int) -> None:
        """Waits for the newest diagnostics, and the hints on a screen around a line."""
        top = max(line - HALF_A_SCREEN, 0)
        bottom = line + HALF_A_SCREEN
        in_view = {"start": position(top, 0), "end": position(bottom, 0)}
        self.ask(uri, "textDocument/inlayHint", range=in_view)

        while self.diagnosed_versions.get(uri) != self.versions[uri]:
            self.receive()

    def ask(self, uri: str, method: str, **params: Any) -> Any:
        """Sends a request about a document, and gives its result."""
        return self.request(method, {"textDocument": {"uri": uri}, **params})

    def request(self, method: str, params: Json) -> Any:
        """Sends a request, and gives its result."""
        request_id = self.start_request(method, params)
        return self.wait_for_response(request_id)["result"]

    def start_request(self, method: str, params: Json) -> int:
        """Sends a request, and gives the id that its response will have."""
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        return self.last_id

    def wait_for_response(self, request_id: int) -> Json:
        """Reads messages up to the response to a request, which may be an error."""
        while True:
            message = self.receive()
            if "method" not in message and message["id"] == request_id:
                return message

    def notify(self, method: str, params: Json) -> None:
        self.send(method=method, params=params)

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Json:
        """Reads one message, and does what an editor must do about it."""
        # The server writes one header, and then a blank line, which JSON ignores.
        header = self.process.stdout.readline()
        length = int(header.split(b":")[1])
        message = json.loads(self.process.stdout.read(len(b"\r\n") + length))

        is_request = "method" in message and "id" in message
        if is_request:
            self.send(id=message["id"], result=None)
        if message.get("method") == "textDocument/publishDiagnostics":
            params = message["params"]
            self.diagnosed_versions[params["uri"]] = params.get("version")
        return message

    def megabytes(self) -> float:
        """Gives the server's resident memory."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        kilobytes = status.split("VmRSS:")[1].split()[0]
        return int(kilobytes) / 1000

    def cpu_ticks(self) -> int:
        """Gives the processor time that the server has used, in clock ticks."""
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return int(fields[USER_TICKS_FIELD]) + int(fields[SYSTEM_TICKS_FIELD])


def position(line: int, column: int) -> Json:
    """Makes a position of the protocol. Both numbers count from zero."""
    return {"line": line, "character": column}

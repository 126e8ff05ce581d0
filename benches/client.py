"""Just enough of an editor to time a server."""

import json
import subprocess
from pathlib import Path
from typing import Any, Callable

Message = dict[str, Any]


class Client:
    def __init__(self, binary: str) -> None:
        self.process = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.last_id, self.versions, self.published = 0, {}, {}
        capabilities = {"workspace": {"inlayHint": {"refreshSupport": True}}, "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}
        self.request("initialize", {"capabilities": capabilities})
        self.send(method="initialized", params={})

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.stdin.close()
        self.process.wait()

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait(self, is_wanted: Callable[[Message], bool]) -> Message:
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            message = json.loads(self.process.stdout.read(length + 2))
            if "method" in message and "id" in message:
                self.send(id=message["id"], result=None)
            if message.get("method") == "textDocument/publishDiagnostics":
                self.published[message["params"]["uri"]] = message["params"].get("version")
            if is_wanted(message):
                return message

    def post(self, method: str, params: Message) -> int:
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        return self.last_id

    def request(self, method: str, params: Message) -> Any:
        own = self.post(method, params)
        return self.wait(lambda message: "method" not in message and message["id"] == own)["result"]

    def ask(self, uri: str, method: str, **params: Any) -> Any:
        return self.request(method, {"textDocument": {"uri": uri}, **params})

    def open(self, uri: str, text: str) -> None:
        self.versions[uri] = 1
        self.send(method="textDocument/didOpen", params={"textDocument": {"uri": uri, "languageId": "hazel", "version": 1, "text": text}})

    def edit(self, uri: str, line: int, start: int, end: int, text: str) -> None:
        self.versions[uri] += 1
        change = {"range": span(line, start, line, end), "text": text}
        self.send(method="textDocument/didChange", params={"textDocument": {"uri": uri, "version": self.versions[uri]}, "contentChanges": [change]})

    def settle(self, uri: str, line: int) -> list[Message]:
        """Waits for the diagnostics of the newest version, and the hints of the 50 lines around this one."""
        hints = self.ask(uri, "textDocument/inlayHint", range=span(max(line - 25, 0), 0, line + 25, 0))
        if self.published.get(uri) != self.versions[uri]:
            self.wait(lambda _: self.published.get(uri) == self.versions[uri])
        return hints

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1000

    def cpu_ticks(self) -> int:
        return sum(map(int, Path(f"/proc/{self.process.pid}/stat").read_text().split()[13:15]))


def span(line: int, start: int, last_line: int, end: int) -> Message:
    return {"start": {"line": line, "character": start}, "end": {"line": last_line, "character": end}}

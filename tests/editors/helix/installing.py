"""Checks the install script in places other than the one that the tests use."""

import os
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path

from terminal import passed

ROOT = Path(os.environ["ROOT"])


def check_all() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        # Each of these characters means something to the shell, sed or TOML.
        checkout = home / 'R&D "a|b"'
        for folder in ["editors/helix", "server/grammar"]:
            shutil.copytree(ROOT / folder, checkout / folder)

        uname = home / "uname"
        uname.write_text("#!/bin/sh\necho Darwin\n")
        uname.chmod(0o755)
        path = f"{home}:{os.environ['PATH']}"
        environment = {**os.environ, "XDG_CONFIG_HOME": str(home), "PATH": path}

        def install() -> None:
            script = checkout / "editors/helix/install"
            subprocess.run([script], env=environment, check=True, capture_output=True)

        install()
        grammars = home / "helix/runtime/grammars"
        assert sorted(os.listdir(grammars)) == ["hazel.dylib", "hazel.so"]
        passed("on macOS the grammar has both names that Helix has looked for")

        with open(grammars / "hazel.so") as loaded:
            install()
            assert not os.path.samefile(loaded.fileno(), grammars / "hazel.so")
        passed("installing again leaves a running Helix its library")

        languages = tomllib.loads((home / "helix/languages.toml").read_text())
        source = {"path": f"{checkout}/server/grammar"}
        assert languages["grammar"] == [{"name": "hazel", "source": source}]
        passed("the language is added once, whatever the checkout is called")

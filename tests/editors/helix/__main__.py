"""Tests the shipped configuration in the oldest and the newest supported Helix.

`run` starts this in a copy of the examples, with the configuration installed.
"""

import calls
import features
import installing
import programs
from terminal import conda_helix, debian_helix, tmux_server


def main() -> None:
    installing.check_all()
    # One server does for both. A second could meet the first as it is ending.
    with tmux_server():
        for version, helix in {"25.01": debian_helix(), "25.07": conda_helix()}.items():
            print("-- Helix", version, flush=True)
            features.check_all(helix)
            calls.check_all(helix)
            programs.check_all(helix)


main()

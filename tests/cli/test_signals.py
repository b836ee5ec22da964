"""Ctrl-C, where a command cannot answer it."""

import signal
import subprocess
import sys

DEAF = """
import signal, time
from lsndp.cli.signals import second_ctrl_c_stops
signal.signal(signal.SIGINT, lambda *_: print("heard", flush=True))
with second_ctrl_c_stops():
    print("waiting", flush=True)
    time.sleep(600)
"""


def test_a_second_ctrl_c_ends_a_command_that_would_wait_on():
    """Its handler raises nothing, as none can while a solver runs."""
    with subprocess.Popen([sys.executable, "-c", DEAF], stdout=subprocess.PIPE, text=True) as deaf:
        try:
            for said in ("waiting\n", "heard\n"):
                assert deaf.stdout.readline() == said
                deaf.send_signal(signal.SIGINT)
            assert deaf.wait(60) == 130
        finally:
            deaf.kill()

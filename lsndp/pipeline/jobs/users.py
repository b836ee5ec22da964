"""Who a command's decisions are recorded for."""

import getpass
import os


def user_name() -> str:
    """That of this process. A container's user may have only a number."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return f"user {os.getuid()}"

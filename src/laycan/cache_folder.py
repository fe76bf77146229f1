"""Where compiled kernels and sea distances are kept between runs."""

import os
import secrets
import tempfile
from functools import cache
from pathlib import Path


@cache
def cache_folder() -> Path | None:
    """The first writable of `LAYCAN_CACHE_DIR`, the user's cache folder and a private temporary one."""
    chosen = os.environ.get("LAYCAN_CACHE_DIR")
    home = os.path.join(os.environ.get("XDG_CACHE_HOME") or "~/.cache", "laycan")
    # A settings file or a service manager passes ~ on as it is. It also stays where there is no home.
    expanded = [os.path.expanduser(name) for name in (chosen, home) if name]
    for folder in [Path(name).absolute() for name in expanded if not name.startswith("~")]:
        if _writable(folder):
            return folder
    if not hasattr(os, "getuid"):
        return None
    fallback = Path(tempfile.gettempdir(), f"laycan-cache-{os.getuid()}")
    # Cached code is executed, so a folder that someone else made in a shared place will not do.
    return fallback if _writable(fallback) and fallback.lstat().st_uid == os.getuid() else None


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Not TemporaryFile, which before Python 3.13 tries for ever in a folder that Windows protects.
        probe = folder / f"probe-{secrets.token_hex(8)}"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True

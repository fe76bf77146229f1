"""Where compiled kernels and sea distances are kept between runs."""

import os
import tempfile
from functools import cache
from pathlib import Path


@cache
def cache_folder() -> Path | None:
    """The first writable of `LAYCAN_CACHE_DIR`, the user's cache folder and a private temporary one."""
    chosen = os.environ.get("LAYCAN_CACHE_DIR")
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "laycan")
    for folder in [Path(chosen), home] if chosen else [home]:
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
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True

"""Where a command saves its result. The place is tried before any work, and never left half written."""

import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import typer

from laycan.cli.terminal import refusing_bad_input, tell
from laycan.solver.formats.archive import unpack
from laycan.solver.formats.refusal import refusal
from laycan.solver.formats.tables.csv_files import is_table_file
from laycan.solver.formats.tables.results import Result
from laycan.solver.formats.writing import FileFormat, result_bytes, scenario_bytes
from laycan.solver.model.scenario import Scenario

_FORMATS: dict[str, FileFormat] = {".json": "json", ".xlsx": "xlsx", ".zip": "zip"}


class Output:
    """A file, a folder of CSV files where `folders` allows it, or standard output for `-`."""

    def __init__(self, target: str, *, sources: Sequence[Path] = (), folders: bool = False) -> None:
        self.path, self.is_stdout = Path(target), target in ("-", "/dev/stdout")
        self.format: FileFormat = "json"
        self._is_folder = False
        if self.is_stdout:
            return
        with refusing_bad_input(f"cannot write {target}"):
            self._is_device = self.path.is_char_device() or self.path.is_fifo()
            if folders and not self._is_device and target:
                self._is_folder = self.path.is_dir() or not self.path.suffix or target.endswith(("/", os.sep))
            if self._is_folder:
                self.format = "zip"
            elif self.path.suffix.lower() in _FORMATS:
                self.format = _FORMATS[self.path.suffix.lower()]
            elif not self._is_device:
                raise refusal("", "end its name with .json, .xlsx or .zip" + ", or name a folder" * folders)
            if not self._is_device:
                self._try_writing(sources)

    def save(self, content_as: Callable[[FileFormat], bytes]) -> None:
        with refusing_bad_input(f"cannot write {self.path}"):
            content = content_as(self.format)
            if self.is_stdout:
                typer.echo(content, nl=False)
                return
            if self._is_folder:
                self._fill_folder(unpack(content, sys.maxsize))
            elif self._is_device:
                self.path.write_bytes(content)
            else:
                _replace(self.path, content)
        tell(f"Saved {self.path}")

    def save_scenario(self, scenario: Scenario | dict[str, Any]) -> None:
        self.save(lambda file_format: scenario_bytes(Scenario.model_validate(scenario), file_format))

    def save_result(self, result: Result) -> None:
        """A search is not lost to a full disk, or to a workbook that has been opened since."""
        try:
            self.save(lambda file_format: result_bytes(result, file_format))
        except typer.Exit:
            with (
                refusing_bad_input(),
                tempfile.NamedTemporaryFile(prefix="laycan-", suffix=".json", delete=False) as spare,
            ):
                spare.write(result_bytes(result, "json"))
            tell(f"The result is in {spare.name} instead")
            raise

    def _try_writing(self, sources: Sequence[Path]) -> None:
        path = Path(os.path.realpath(self.path))
        if path.exists():
            if any(source.exists() and path.samefile(source) for source in sources):
                raise refusal("", "it is this command's input, which would be lost; choose another name")
            if self._is_folder and not path.is_dir():
                raise refusal("", "it is a file, not a folder; end its name with .json, .xlsx or .zip")
            if not self._is_folder:
                path.open("ab").close()
        folder = path if path.is_dir() else path.parent
        if not folder.is_dir():
            raise refusal("", f"there is no folder {self.path.parent}; make it first")
        # Not a `TemporaryFile`: on Windows that tries without end in a folder that cannot be written.
        probe = folder / f".laycan-{secrets.token_hex(6)}"
        probe.touch(exist_ok=False)
        probe.unlink()

    def _fill_folder(self, files: dict[str, bytes]) -> None:
        self.path.mkdir(exist_ok=True)
        others = sorted(file.name for file in self.path.iterdir() if file.name not in files)
        if stale := [name for name in others if is_table_file(name)]:
            message = f"it holds {', '.join(stale)}, which would be read as part of this scenario"
            raise refusal("", f"{message}; move that away, or name a new folder")
        for name, content in files.items():
            _replace(self.path / name, content)


def _replace(path: Path, content: bytes) -> None:
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".laycan-{secrets.token_hex(6)}")
    try:
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)

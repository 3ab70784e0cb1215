"""The Java process: that it is found, that it shows its progress, and that it ends."""

import os
import signal
import subprocess
from pathlib import Path
from typing import Any

import pytest
from conftest import EXAMPLES, vans

import flexhedra
from flexhedra import _java, _progress


def java_home_with(script: str, folder: Path) -> str:
    java = folder / "bin" / "java"
    java.parent.mkdir()
    java.write_text(f"#!/bin/sh\n{script}\n")
    java.chmod(0o755)
    return str(folder)


def test_no_java(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(flexhedra.JavaError, match="needs Java 17 or newer, but there is no java on the PATH"):
        flexhedra.plan(vans(1))


@pytest.mark.parametrize(
    ("version", "message"),
    [
        ("1.8.0_392", "is Java 8. Install"),
        ("11.0.2", "is Java 11. Install"),
        ("21", "status 1, and no answer"),
    ],
)
def test_java_that_fails(version: str, message: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv(
        "JAVA_HOME", java_home_with(f"echo 'openjdk version \"{version}\"' >&2; exit 1", tmp_path)
    )

    with pytest.raises(flexhedra.JavaError, match=message):
        flexhedra.plan(vans(1))


def test_ctrl_c_ends_java_and_removes_its_files(monkeypatch: pytest.MonkeyPatch) -> None:
    started: list[tuple[subprocess.Popen[bytes], Path]] = []
    start = subprocess.Popen

    def watched(*arguments: Any, **options: Any) -> "subprocess.Popen[bytes]":
        started.append((start(*arguments, **options), options["cwd"]))
        return started[-1][0]

    def interrupt(stage: str, share: float) -> None:
        if stage != "start":
            os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(subprocess, "Popen", watched)
    # A shell starts its background jobs with Ctrl-C ignored.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            flexhedra.simulate(EXAMPLES / "sessions.csv", step="1m", limit=50, progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, inherited)

    [(java, folder)] = started
    assert java.returncode == -signal.SIGKILL
    assert not folder.exists()


def test_java_ends_when_python_is_gone() -> None:
    command = [_java._find_java(), "-cp", _java._class_path(), "org.flexhedra.cli.Client"]
    replay = ["simulate", str(EXAMPLES / "sessions.csv"), "--step=1m", "--limit=50"]

    orphan = subprocess.run([*command, *replay], stdin=subprocess.DEVNULL, capture_output=True)

    assert orphan.returncode == 1
    assert b'"result"' not in orphan.stdout
    assert b"Exception" not in orphan.stderr


def test_progress_shows_only_for_long_work_and_is_erased(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(_progress, "QUIET_SECONDS", float("inf"))
    with _progress.shown(True) as show:
        assert show is not None
        show("read", 0.1)
        monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
        show("optimise", 0.5)

    _, line, erased, _ = capsys.readouterr().err.split("\r")
    assert line.startswith("optimise") and " 50% " in line
    assert erased == " " * len(line)

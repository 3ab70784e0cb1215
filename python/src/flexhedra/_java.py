"""Runs the Java program, and listens to what it says."""

import json
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from flexhedra._errors import JavaError

OLDEST_JAVA = 17
NEEDS_JAVA = f"Flexhedra needs Java {OLDEST_JAVA} or newer"
BAD_INPUT = 2
# With 3 a result is usable but short of what was asked, which its summary and its warnings say.
ANSWERED = (0, 3)
# As in the command line's start script.
TUNING = [
    "-XX:MaxRAMPercentage=75",
    "--enable-native-access=ALL-UNNAMED",
    "-XX:+IgnoreUnrecognizedVMOptions",
    "-XX:FreqInlineSize=100",
    "-XX:InlineSmallCode=1000",
    "-XX:LoopOptsCount=5",
]


@dataclass
class Answer:
    """What one run said. It has a result, or an error about its input."""

    result: str = ""
    error: str = ""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def run(arguments: list[str], folder: Path, progress: Callable[[str, float], None] | None = None) -> Answer:
    """Runs one command in a folder. `progress` is called at each change, and at least twice a second."""
    java = _find_java()
    with tempfile.TemporaryFile() as noise:
        # Java ends when its standard input closes, so it cannot outlive this process.
        with subprocess.Popen(
            [java, *_jvm_options(), "-cp", _class_path(), "org.flexhedra.cli.Client", *arguments],
            cwd=folder,
            env=_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=noise,
        ) as process:
            lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
            reader = threading.Thread(target=_forward, args=(process.stdout, lines), daemon=True)
            try:
                reader.start()
                answer, other_lines = _listen(lines, progress)
                status = process.wait()
            finally:
                process.kill()
                process.wait()
        if (status in ANSWERED and answer.result) or (status == BAD_INPUT and answer.error):
            return answer
        _require_recent(java)
        noise.seek(0)
        said = b"".join([*other_lines, noise.read()]).decode(errors="replace")
    if status == -9:
        said += "It was killed, as happens when the machine runs out of memory."
    raise JavaError(f"Java ended with status {status}, and no answer. {answer.error}\n{said}".strip())


def _forward(output: Iterable[bytes], lines: "queue.SimpleQueue[bytes]") -> None:
    try:
        for line in output:
            lines.put(line)
    except ValueError:
        pass  # The run was interrupted, and its pipe closed.
    finally:
        lines.put(b"")


def _listen(
    lines: "queue.SimpleQueue[bytes]", progress: Callable[[str, float], None] | None
) -> tuple[Answer, list[bytes]]:
    answer = Answer()
    other_lines: list[bytes] = []
    stage, share = "start", 0.0
    while True:
        if progress:
            progress(stage, share)
        try:
            line = lines.get(timeout=0.5)
        except queue.Empty:
            continue
        if not line:
            return answer, other_lines
        if not (line.startswith(b'{"event"') and line.endswith(b"\n")):
            other_lines.append(line)
            continue
        said = json.loads(line)
        match said["event"]:
            case "progress":
                percent, stage = said["text"].split(" ", 1)
                share = int(percent) / 100
            case "warning":
                answer.warnings.append(said["text"])
            case "note":
                answer.notes.append(said["text"])
            case "error":
                answer.error = said["text"]
            case "result":
                answer.result = said["text"]


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        place = f"JAVA_HOME is {home}, which has no bin/java" if home else "there is no java on the PATH"
        raise JavaError(f"{NEEDS_JAVA}, but {place}. Install Java, or set JAVA_HOME to its folder.")
    return os.path.abspath(java)


def _require_recent(java: str) -> None:
    """Asked only after a failure, since it costs a start of Java."""
    said = subprocess.run([java, "-version"], capture_output=True, text=True, errors="replace").stderr
    version = re.search(r'version "(?:1\.)?(\d+)', said)
    if version and int(version[1]) < OLDEST_JAVA:
        raise JavaError(
            f"{NEEDS_JAVA}, but {java} is Java {version[1]}. "
            "Install a newer one, or set JAVA_HOME to its folder."
        )


def _class_path() -> str:
    jars = Path(__file__).parent / "java" / "lib"
    own = os.environ.get("FLEXHEDRA_CLASSPATH")
    if not own and not jars.is_dir():
        raise JavaError(
            "This copy of the package has no jars. Install a wheel, or name them in FLEXHEDRA_CLASSPATH."
        )
    entries = own.split(os.pathsep) if own else [str(jars / "*")]
    if plugins := os.environ.get("FLEXHEDRA_PLUGINS"):
        if not os.path.isdir(plugins):
            raise JavaError(f"FLEXHEDRA_PLUGINS is {plugins}, which is no folder. Name the jars' folder.")
        entries.append(os.path.join(plugins, "*"))
    return os.pathsep.join(map(os.path.abspath, entries))


def _jvm_options() -> list[str]:
    chosen = " ".join(
        os.environ.get(name, "") for name in ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")
    )
    # Java refuses to start with two collectors.
    collector = [] if re.search(r"\+Use\w+GC", chosen) else ["-XX:+UseParallelGC"]
    return [*TUNING, *collector, *os.environ.get("JAVA_OPTS", "").split()]


def _environment() -> dict[str, str]:
    environment = dict(os.environ)
    locale = environment.get("LC_ALL") or environment.get("LC_CTYPE") or environment.get("LANG") or "C"
    # Java reads arguments and file names as ASCII unless the locale names an encoding.
    if locale in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"
    return environment

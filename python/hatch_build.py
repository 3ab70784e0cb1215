"""Puts the command line's jars, and their licences, into the wheel."""

import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The antrun plugin only compiles Clarabel, which is optional and takes minutes.
MAVEN_ARGUMENTS = "--batch-mode --quiet -Dquick -Dmaven.test.skip -Dmaven.antrun.skip -pl cli -am package"
# A build is too short for the optimising compiler to pay.
MAVEN_OPTS = "-XX:TieredStopAtLevel=1"


class Jars(BuildHookInterface):  # type: ignore[type-arg]
    """Takes them from the command line's zip: the one that FLEXHEDRA_ZIP names, or one that Maven builds."""

    _unpacked: str | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A source distribution holds the jars already, and an editable install uses FLEXHEDRA_CLASSPATH.
        if version == "editable" or Path(self.root, "src/flexhedra/java").is_dir():
            return
        name = f"flexhedra-cli-{self.metadata.version}"
        with zipfile.ZipFile(os.environ.get("FLEXHEDRA_ZIP") or self._build(name)) as package:
            wanted = [
                entry
                for entry in package.namelist()
                if entry.startswith(f"{name}/licences/")
                or (entry.startswith(f"{name}/lib/") and entry.endswith(".jar"))
            ]
            if not wanted:
                raise RuntimeError(f"{package.filename} is not {name}.zip. Name that file in FLEXHEDRA_ZIP.")
            self._unpacked = tempfile.mkdtemp()
            package.extractall(self._unpacked, wanted)
        target = "flexhedra/java" if self.target_name == "wheel" else "src/flexhedra/java"
        build_data["force_include"][os.path.join(self._unpacked, name)] = target

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._unpacked:
            shutil.rmtree(self._unpacked)

    def _build(self, name: str) -> Path:
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError(
                "Building Flexhedra from its source needs Maven and a JDK 17 or newer. "
                "Put mvn on the PATH, or install a wheel, which needs only Java."
            )
        checkout = Path(self.root).parent
        subprocess.run(
            [maven, *MAVEN_ARGUMENTS.split()],
            cwd=checkout,
            env={"MAVEN_OPTS": MAVEN_OPTS, **os.environ},
            stdin=subprocess.DEVNULL,
            check=True,
        )
        return checkout / "cli" / "target" / f"{name}.zip"

"""Compiles programs with their generated suites, many at a time, and runs the suites."""

import json
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT: Path = Path(__file__).resolve().parents[2]
COMPILERS: dict[str, list[str]] = {
    "2.13": ["scala.tools.nsc.Main", "-Xmaxerrs", "100000"],
    "3.3": ["dotty.tools.dotc.Main", "-color:never"],
    "3": ["dotty.tools.dotc.Main", "-color:never"],
}
JAVA: list[str] = ["java", "-Xss64m", "-Xmx2g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"]
# Where a compiler names the file of an error: Scala 2's form, then Scala 3's.
ERROR = re.compile(r"^(?:(\w+)\.scala:\d+: error:|-- .*Error: (\w+)\.scala:)", re.MULTILINE)
SCALA_3_SYNTAX = re.compile(r"^\s*(enum|extension|given|end) |\bthen\b|^\s*(object|trait) .*:\s*$", re.MULTILINE)
LONGEST_MESSAGE = 600
# For each function. Compiling the suites takes most of the time.
CALLS = 8


@dataclass
class Program:
    name: str
    text: str
    must_compile: bool = False
    must_be_tested: bool = False


class Judge:
    """One compiler. Each program gets a package of its own, so that one run of it serves for many."""

    def __init__(self, margay: Path, compiler: str, work: Path, keep: Path | None, calls_each: int) -> None:
        self.calls_each: int = calls_each
        self.margay, self.compiler, self.work, self.keep = margay, compiler, work, keep
        self.is_scala_3: bool = compiler != "2.13"
        self.programs: dict[str, Program] = {}
        self.compiled = self.calls = self.untested = self.faults = 0

        tools = subprocess.check_output([ROOT / "scripts/scala-classpath", compiler], text=True).strip()
        self.classpath: str = f"{tools}:{work}/library:{work}/classes"
        (work / "library").mkdir(parents=True)
        self.has_library = False

        # One JVM serves for all tasks, since a compiler takes many seconds to warm up.
        self.jvm = subprocess.Popen(
            [*JAVA, "-cp", tools, ROOT / "scripts/judges/Tasks.java"],
            cwd=work,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def suits(self, program: Program) -> bool:
        """Leon's programs are Scala 2, and Stainless's are Scala 3."""
        if re.search(r"^\s*import leon\b", program.text, re.MULTILINE):
            return not self.is_scala_3
        if re.search(r"^\s*import stainless\b", program.text, re.MULTILINE):
            return self.is_scala_3
        return self.is_scala_3 or not (program.must_compile and SCALA_3_SYNTAX.search(program.text))

    def judge(self, programs: list[Program]) -> None:
        batch = {f"P{len(self.programs) + index}": program for index, program in enumerate(programs)}
        self.programs |= batch
        if any(re.search(r"\b(leon|stainless)\.", program.text) for program in programs):
            self.build_library()

        shutil.rmtree(self.work / "classes", ignore_errors=True)
        (self.work / "classes").mkdir()
        for key, program in batch.items():
            (self.work / f"{key}.scala").write_text(f"package {key.lower()};{program.text.removeprefix(chr(0xFEFF))}")

        errors = self.compile(list(batch))
        reports = {key: self.write_suite(key) for key in batch if key not in errors}
        errors |= self.compile([f"{key}Suite" for key in reports])

        for key, program in batch.items():
            if key in errors:
                if program.must_compile:
                    self.fault(key, "it does not compile", errors[key])
                continue
            self.compiled += 1
            self.calls += reports[key].get("calls", 0)
            self.untested += len(reports[key].get("untested", []))
            for error in reports[key]["diagnostics"][:1]:
                self.fault(key, "Margay finds an error", f"line {error['line']}: {error['message']}")
            for untested in reports[key].get("untested", []) if program.must_be_tested else []:
                self.fault(key, f"{untested['function']} is not tested", untested["reason"])
            if f"{key}Suite" in errors:
                self.fault(key, "its suite does not compile", errors[f"{key}Suite"])

        self.run([f"{key}Suite" for key in batch if not {key, f"{key}Suite"} & errors.keys()])

    def build_library(self) -> None:
        if self.has_library:
            return
        folder = self.work / "library"
        subprocess.run([self.margay, "library", folder, *(["--stainless"] if self.is_scala_3 else [])], check=True)
        output = self.invoke([str(path) for path in folder.rglob("*.scala")], folder)
        if output is not None:
            raise SystemExit(f"The library does not compile with Scala {self.compiler}:\n{output}")
        self.has_library = True

    def write_suite(self, key: str) -> dict[str, Any]:
        """Gives what `testgen` said."""
        path, version = self.work / f"{key}.scala", "3" if self.is_scala_3 else "2"
        command = [self.margay, "testgen", path, "--json", "--scala", version, "--calls", str(self.calls_each)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        report = json.loads(run.stdout) if run.stdout else {"diagnostics": [{"line": 0, "message": run.stderr[:LONGEST_MESSAGE]}]}
        (self.work / f"{key}Suite.scala").write_text(report.get("suite", f"class {key}Suite extends munit.FunSuite"))
        return report

    def compile(self, files: list[str]) -> dict[str, str]:
        """Compiles all that it can, and gives the first error in each other file."""
        errors: dict[str, str] = {}
        while files and (output := self.invoke([f"{name}.scala" for name in files], self.work / "classes")) is not None:
            found = list(ERROR.finditer(output))
            if not found:
                return errors | self.halve(files, output)
            for match in reversed(found):
                errors[match[1] or match[2]] = output[match.start() :][:LONGEST_MESSAGE]
            files = [name for name in files if name not in errors]
        return errors

    def halve(self, files: list[str], output: str) -> dict[str, str]:
        """Finds the program that makes the compiler itself crash."""
        if len(files) == 1:
            return {files[0]: output[:LONGEST_MESSAGE]}
        return self.compile(files[: len(files) // 2]) | self.compile(files[len(files) // 2 :])

    def ask(self, *words: str | Path) -> tuple[str, bool]:
        """Gives the JVM one task. Returns what it printed, and whether the task succeeded."""
        assert self.jvm.stdin and self.jvm.stdout
        print(*words, sep="\t", file=self.jvm.stdin, flush=True)
        lines: list[str] = []
        for line in self.jvm.stdout:
            if line.startswith("FINISHED "):
                return "".join(lines), line.split()[1] == "true"
            lines.append(line)
        raise SystemExit(f"The JVM for Scala {self.compiler} ended:\n{''.join(lines[-30:])}")

    def invoke(self, files: list[str], target: Path) -> str | None:
        """What the compiler said, if it failed."""
        options = [*COMPILERS[self.compiler], "-classpath", self.classpath, "-nowarn", "-d", str(target)]
        output, succeeded = self.ask("compile", *options, *files)
        return None if succeeded else output

    def run(self, suites: list[str]) -> None:
        output, _ = self.ask("test", self.work / "library", self.work / "classes", *suites)
        for suite, message in dict.fromkeys(re.findall(r"^FAILED (\w+)Suite (.*)", output, re.MULTILINE)):
            self.fault(suite, "the JVM disagrees", message[:LONGEST_MESSAGE])

    def fault(self, key: str, kind: str, detail: str) -> None:
        self.faults += 1
        print(f"{self.programs[key].name} ({key}), Scala {self.compiler}: {kind}\n  {detail}", flush=True)
        if self.keep:
            (self.keep / self.compiler).mkdir(parents=True, exist_ok=True)
            for path in (self.work / f"{key}.scala", self.work / f"{key}Suite.scala"):
                if path.exists():
                    shutil.copy(path, self.keep / self.compiler)

    def close(self) -> None:
        self.jvm.communicate()

    def summary(self) -> str:
        return (
            f"Scala {self.compiler}: {self.compiled} of {len(self.programs)} programs compile, {self.calls} calls, "
            f"{self.untested} functions untested, {self.faults} faults"
        )

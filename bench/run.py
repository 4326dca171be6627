"""Times Stepsmith beside Open CASCADE, and prints the table of docs/performance.md."""
import argparse
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import parts

MEGABYTE = 1e6
LARGE_FILE_BYTES = 100_000_000
REPEATS = 3
STEP_SUFFIXES = (".stp", ".step")
MACHINED_SHARE = 0.9
ANALYTIC = ("plane", "cylinder", "cone", "sphere", "torus")

Row = tuple[str, str]


@dataclass
class Solid:
    faces: int
    is_machined: bool

    @staticmethod
    def of(part: dict[str, Any]) -> "Solid":
        analytic = sum(face["surface"] in ANALYTIC for face in part["topology"]["faces"])
        return Solid(part["faces"], analytic >= MACHINED_SHARE * part["faces"])


@dataclass
class PeerTime:
    whole: float
    work: float  # without start-up


@dataclass
class Bench:
    commands: Path
    peer: Path
    corpus: Path
    scratch: Path

    def command_line(self, command: str, *arguments: str | Path) -> list[str | Path]:
        return [self.commands / command, "-q", "-k", *arguments, "-o", self.scratch / "out"]

    def seconds_once(self, command: str, *arguments: str | Path) -> float:
        start = time.perf_counter()
        subprocess.run(self.command_line(command, *arguments), check=True, stderr=subprocess.DEVNULL)
        return time.perf_counter() - start

    def seconds(self, command: str, *arguments: str | Path) -> float:
        return min(self.seconds_once(command, *arguments) for _ in range(REPEATS))

    def peak_bytes(self, command: str, *arguments: str | Path) -> int:
        """GNU time measures it, since a child of this process would inherit this one's peak."""
        peak = self.scratch / "peak"
        subprocess.run(["time", "-f", "%M", "-o", peak, *self.command_line(command, *arguments)], check=True,
                       stderr=subprocess.DEVNULL)
        return 1024 * int(peak.read_text())

    def save(self, name: str, content: str | bytes) -> Path:
        path = self.scratch / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def solids(self, *suffixes: str) -> dict[Path, Solid]:
        """The corpus's files that hold one solid."""
        paths = sorted(path for path in self.corpus.rglob("*") if path.suffix.lower() in suffixes)
        reports = subprocess.run([self.commands / "stepfeat", "--json", "--topology", *paths], capture_output=True,
                                 text=True, stdin=subprocess.DEVNULL, check=False).stdout
        return {Path(report["file"]): Solid.of(report["parts"][0]) for report in map(json.loads, reports.splitlines())
                if len(report["parts"]) == 1 and report["parts"][0]["closed"]}

    def peer_once(self, kind: str, source: Path) -> PeerTime | None:
        start = time.perf_counter()
        done = subprocess.run([self.peer, kind, source, self.scratch / "out"], capture_output=True, check=False)
        whole = time.perf_counter() - start
        return PeerTime(whole, float(done.stdout.split()[-1])) if done.returncode == 0 else None

    def peer_time(self, kind: str, source: Path) -> PeerTime | None:
        runs = [run for _ in range(REPEATS) if (run := self.peer_once(kind, source))]
        return min(runs, key=lambda run: run.whole) if runs else None


def compared(name: str, times: list[tuple[float, PeerTime]]) -> Iterator[Row]:
    if times:
        ours, whole = sum(our for our, _ in times), sum(peer.whole for _, peer in times)
        yield (f"{name}, {len(times)} files", f"{whole / ours:.0f}x ({ours:.2f} s against {whole:.1f} s); "
               f"{sum(peer.work for _, peer in times) / ours:.0f}x without its start-up")


def against_peer(bench: Bench) -> Iterator[Row]:
    for command, kind, suffixes in (("step2ap224", "step", STEP_SUFFIXES), ("iges2step", "iges", (".igs", ".iges"))):
        solids = bench.solids(*suffixes)
        times = {path: (bench.seconds(command, path), peer) for path in solids if (peer := bench.peer_time(kind, path))}
        yield from compared(f"`{command}` against Open CASCADE", list(times.values()))
        for name, wanted in (("machined", True), ("freeform", False)) if kind == "step" else ():
            yield from compared(f"of those, {name} parts",
                                [pair for path, pair in times.items() if solids[path].is_machined == wanted])


def large_files(bench: Bench) -> Iterator[Row]:
    texts = [path.read_bytes() for path in bench.solids(*STEP_SUFFIXES)]
    large = bench.save("large.stp", parts.joined([text for text in texts if text.isascii()], LARGE_FILE_BYTES))
    size = large.stat().st_size
    parse = bench.seconds("stepcheck", "--syntax", "--threads", "1", large)
    yield f"`stepcheck --syntax`, one core, {size / MEGABYTE:.0f} MB", f"{size / MEGABYTE / parse:.0f} MB/s"
    yield "peak memory of `step2ap224` on that file", f"{bench.peak_bytes('step2ap224', large) / size:.1f}x the file"

    there = bench.seconds_once("step2xml", large)
    xml = (bench.scratch / "out").rename(bench.scratch / "large.xml")
    back, peak = bench.seconds_once("xml2step", xml), bench.peak_bytes("xml2step", xml)
    megabytes = xml.stat().st_size / MEGABYTE
    yield f"`step2xml` on that file, {megabytes:.0f} MB of XML", f"{megabytes / there:.0f} MB/s"
    yield "`xml2step` on that XML", f"{megabytes / back:.0f} MB/s, in {peak / MEGABYTE:.0f} MB"


def scaling(bench: Bench) -> Iterator[Row]:
    cases: list[tuple[str, str, int, Callable[[int], str]]] = [
        ("holes", "step2ap224", 1000, lambda count: parts.plate(holes=count)),
        ("faces of pockets", "step2ap224", 1000, lambda count: parts.plate(pockets=count // 5)),
        ("loose IGES faces", "iges2step", 2400, parts.loose_cube),
        ("assembly instances", "step2ap224", 10000, parts.assembly),
    ]
    for what, command, count, make in cases:
        small = bench.seconds(command, bench.save("small", make(count)))
        path = bench.save("large", make(10 * count))
        large = bench.seconds(command, path)
        yield (f"`{command}`, {10 * count:,} {what} against {count:,}",
               f"{large / small:.1f}x the time ({large:.2f} s, "
               f"memory {bench.peak_bytes(command, path) / path.stat().st_size:.1f}x the file)")


def to_gcode(bench: Bench) -> Iterator[Row]:
    def seconds(path: Path) -> float:
        planning = bench.seconds_once("step2ap238", path)
        return planning + bench.seconds_once("step2nc", (bench.scratch / "out").rename(bench.scratch / "plan"))
    times = sorted(seconds(path) for path, solid in bench.solids(*STEP_SUFFIXES).items() if 60 <= solid.faces <= 140)
    if times:
        yield (f"STEP to G-code, {len(times)} parts of 60 to 140 faces",
               f"median {times[len(times) // 2]:.2f} s, longest {times[-1]:.1f} s")


SECTIONS = {"peer": against_peer, "large": large_files, "scaling": scaling, "gcode": to_gcode}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commands", type=Path, help="the folder of Stepsmith's commands")
    parser.add_argument("peer", type=Path, help="the program that peer.cpp makes")
    parser.add_argument("corpus", type=Path, help="a folder with STEP and IGES parts, at any depth")
    parser.add_argument("--only", action="append", choices=SECTIONS, help="run this section alone")
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores\n\n| measure | result |\n| --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.commands.resolve(), arguments.peer.resolve(), arguments.corpus.resolve(), Path(scratch))
        for name in arguments.only or SECTIONS:
            for measure, result in SECTIONS[name](bench):
                print(f"| {measure} | {result} |", flush=True)


if __name__ == "__main__":
    main()

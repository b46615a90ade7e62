"""Measurements of the release binary from outside: through a pseudo-terminal, and by its peak memory."""
import fcntl
import os
import pty
import select
import struct
import subprocess
import tempfile
import termios
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Callable

BINARY = Path(__file__).resolve().parent.parent / "target/release/isosphere"
PAUSE = 0.15
BETWEEN_FRAMES = 0.01  # the dashboard leaves 25 ms
RIGHT, LEFT = b"\x1b[C", b"\x1b[D"


def peak_megabytes(process: subprocess.Popen) -> float:
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


@dataclass(frozen=True)
class Reply:
    first_frame: float  # seconds until the last byte before the first pause
    seconds: float  # until its last byte
    output: bytes


class Dashboard:
    def __init__(self, arguments: list[str], columns: int, rows: int):
        self.home = tempfile.TemporaryDirectory()
        self.master, slave = pty.openpty()
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        self.process = subprocess.Popen([BINARY, *arguments], stdin=slave, stdout=slave, stderr=slave, start_new_session=True,
                                        env={"HOME": self.home.name, "TERM": "xterm-256color", "LANG": "C.UTF-8"},
                                        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(slave)
        self.press(b"", pause=0.5)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()
        os.close(self.master)
        self.home.cleanup()

    def press(self, key: bytes, pause: float = PAUSE) -> Reply:
        start = last = time.perf_counter()
        os.write(self.master, key)
        output, first_frame = b"", None
        while select.select([self.master], [], [], pause)[0] and last - start < 60:
            if output and first_frame is None and time.perf_counter() - last > BETWEEN_FRAMES:
                first_frame = last - start
            output += os.read(self.master, 1 << 16)
            last = time.perf_counter()
        return Reply(first_frame or last - start, last - start, output)


def key_to_frame(view: str, peer: Callable[[], object]) -> tuple[float, float, float]:
    """The seconds of a step of N about 0.7, to the first frame and to the last, and of one call of the peer.

    Every step solves everything again. The two take turns, each after the same pause, so both start with cold caches.
    """
    frames, calls = [], []
    with Dashboard(["-N", "0.7", "--view", view, "--threads", "1"], 120, 36) as dashboard:
        for key in [RIGHT, LEFT] * 20:
            frames.append(dashboard.press(key))
            start = time.perf_counter()
            peer()
            calls.append(time.perf_counter() - start)
            time.sleep(PAUSE)
    return median(reply.first_frame for reply in frames), median(reply.seconds for reply in frames), median(calls)


def bytes_per_step() -> list[int]:
    """From N = 0.6 to 1.1, through the fold, the transition, N_G and N_M."""
    with Dashboard(["-N", "0.6"], 120, 36) as dashboard:
        return [len(dashboard.press(RIGHT, pause=0.08).output) for _ in range(50)]


def dashboard_megabytes() -> float:
    with Dashboard([], 160, 48) as dashboard:
        for key in [RIGHT] * 200 + [b" ", b"2", b"w", b"3", b"4"]:
            dashboard.press(key, pause=0.04)
        dashboard.press(b"5", pause=1)
        dashboard.press(b"6", pause=1)
        return peak_megabytes(dashboard.process)


def batch_megabytes(rows: int, in_backgrounds: bool = False) -> float:
    with tempfile.NamedTemporaryFile("w") as table:
        if in_backgrounds:
            table.write("alpha,beta,N,background,background_mass,background_radius\n")
            table.writelines(f"0.1053,0.0595,0.5,plummer,{row / rows},0.3\n" for row in range(rows))
        else:
            table.write("alpha,beta,N,note\n")
            table.writelines(f"0.1053,0.0595,{3 * row / rows},run {row}\n" for row in range(rows))
        table.flush()
        process, peak = subprocess.Popen([BINARY, "batch", table.name], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL), 0.0
        for count, _ in enumerate(process.stdout):
            # The last rows are more than a pipe holds, so the process is still there to be asked.
            if count == rows - 2000:
                peak = peak_megabytes(process)
        assert process.wait() == 0 and count == rows
        return peak

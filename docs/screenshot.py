"""Writes the pictures of the README and the tutorial from the real screen. Needs pyte, Pillow and DejaVu Sans Mono.

    cargo build --release && python3 docs/screenshot.py target/release/isosphere
"""
import os
import pty
import select
import subprocess
import sys
import tempfile
import termios
from contextlib import contextmanager
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

DOCS = Path(__file__).resolve().parent
CELL_WIDTH, CELL_HEIGHT = 10, 20
LOOK = ["--theme", "dark", "--glyphs", "braille"]
NAMED_KEYS = {"Enter": "\r", "Esc": "\x1b"}
DEFAULT_INK, DEFAULT_PAPER = "#d0d0d0", "#1c1c1c"
# The column and row of each of Unicode's Braille dots.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


@contextmanager
def dashboard(binary, arguments, columns, rows):
    """Gives a function that presses keys, and returns the screen once nothing more has come for a second."""
    screen = pyte.Screen(columns, rows)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (rows, columns))

    def press(keys):
        os.write(ours, keys.encode())
        while select.select([ours], [], [], 1)[0]:
            stream.feed(os.read(ours, 65536))
        return screen

    with tempfile.TemporaryDirectory() as home:
        environment = {"HOME": home, "TERM": "xterm-256color", "LANG": "C.UTF-8"}
        process = subprocess.Popen([binary, *arguments, *LOOK], stdin=theirs, stdout=theirs, env=environment, cwd=home, start_new_session=True)
        try:
            press("")
            yield press
        finally:
            process.kill()
            process.wait()


def paint(screen):
    image = Image.new("RGB", (screen.columns * CELL_WIDTH, screen.lines * CELL_HEIGHT))
    pen = ImageDraw.Draw(image)
    fonts = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", 16.6) for weight in ("", "-Bold")]
    cells = [(column * CELL_WIDTH, row * CELL_HEIGHT, screen.buffer[row][column]) for row in range(screen.lines) for column in range(screen.columns)]

    def colours(cell):
        ink = DEFAULT_INK if cell.fg == "default" else "#" + cell.fg
        paper = DEFAULT_PAPER if cell.bg == "default" else "#" + cell.bg
        return (paper, ink) if cell.reverse else (ink, paper)

    for x, y, cell in cells:
        pen.rectangle([x, y, x + CELL_WIDTH, y + CELL_HEIGHT], fill=colours(cell)[1])
    for x, y, cell in cells:
        ink = colours(cell)[0]
        if cell.underscore:
            pen.line([x, y + CELL_HEIGHT - 2, x + CELL_WIDTH, y + CELL_HEIGHT - 2], fill=ink)
        if not "\u2800" <= cell.data <= "\u28ff":
            pen.text((x, y), cell.data, font=fonts[cell.bold], fill=ink)
            continue
        for bit, (across, down) in enumerate(DOTS):
            if ord(cell.data) >> bit & 1:
                left, top = x + 1 + 5 * across, y + 1 + 5 * down
                pen.rectangle([left, top, left + 2, top + 2], fill=ink)
    return image


def save(screen, name):
    paint(screen).quantize(128).save(DOCS / name, optimize=True)


def follow_tutorial(binary):
    lines = (DOCS / "tutorial.md").read_text().splitlines()
    command = next(line for line in lines if line.startswith("    isosphere"))
    with dashboard(binary, command.split()[1:], 100, 30) as press:
        for line in lines:
            if line.startswith("> "):
                for keys in line.split("`")[1::2]:
                    press(NAMED_KEYS.get(keys, keys))
            elif line.startswith("!["):
                save(press(""), line.split("](")[1].rstrip(")"))


def main(binary):
    with dashboard(binary, ["--preset", "three-equilibria"], 124, 36) as press:
        save(press(""), "pictures/dashboard.png")
    follow_tutorial(binary)


main(Path(sys.argv[1]).resolve())

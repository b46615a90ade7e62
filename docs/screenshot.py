"""Writes dashboard.png beside this file, from the real screen. Needs pyte, Pillow and DejaVu Sans Mono.

    cargo build --release && python3 docs/screenshot.py target/release/isosphere
"""
import os
import pty
import select
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

COLUMNS, ROWS = 124, 36
CELL_WIDTH, CELL_HEIGHT = 10, 20
ARGUMENTS = ["--alpha", "0.2341", "--beta", "0.0595", "-N", "0.7", "--theme", "dark", "--glyphs", "braille"]
DEFAULT_INK, DEFAULT_PAPER = "#d0d0d0", "#1c1c1c"
# The column and row of each of Unicode's Braille dots.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def capture(binary):
    """The screen, once nothing more has come for a second."""
    screen = pyte.Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (ROWS, COLUMNS))
    with tempfile.TemporaryDirectory() as home:
        environment = {"HOME": home, "TERM": "xterm-256color", "LANG": "C.UTF-8"}
        process = subprocess.Popen([binary, *ARGUMENTS], stdin=theirs, stdout=theirs, env=environment, start_new_session=True)
        while select.select([ours], [], [], 1)[0]:
            stream.feed(os.read(ours, 65536))
        process.kill()
        process.wait()
    return screen


def paint(screen):
    image = Image.new("RGB", (COLUMNS * CELL_WIDTH, ROWS * CELL_HEIGHT))
    pen = ImageDraw.Draw(image)
    fonts = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", 16.6) for weight in ("", "-Bold")]
    cells = [(column * CELL_WIDTH, row * CELL_HEIGHT, screen.buffer[row][column]) for row in range(ROWS) for column in range(COLUMNS)]

    def colours(cell):
        ink = DEFAULT_INK if cell.fg == "default" else "#" + cell.fg
        paper = DEFAULT_PAPER if cell.bg == "default" else "#" + cell.bg
        return (paper, ink) if cell.reverse else (ink, paper)

    for x, y, cell in cells:
        pen.rectangle([x, y, x + CELL_WIDTH, y + CELL_HEIGHT], fill=colours(cell)[1])
    for x, y, cell in cells:
        ink = colours(cell)[0]
        if not "\u2800" <= cell.data <= "\u28ff":
            pen.text((x, y), cell.data, font=fonts[cell.bold], fill=ink)
            continue
        for bit, (across, down) in enumerate(DOTS):
            if ord(cell.data) >> bit & 1:
                left, top = x + 1 + 5 * across, y + 1 + 5 * down
                pen.rectangle([left, top, left + 2, top + 2], fill=ink)
    return image


paint(capture(sys.argv[1])).quantize(128).save(Path(__file__).with_name("dashboard.png"), optimize=True)

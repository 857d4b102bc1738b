"""What the tests of the two programs share."""
import json
import math
import os
import struct
import subprocess
import sys
import tempfile
import textwrap
import threading
import unittest
from pathlib import Path

BIN = Path(os.environ["ECGAIT_BIN"])
SHARED = Path(os.environ.get("ECGAIT_SHARED", Path(__file__).resolve().parents[3] / "shared"))


def skip_without_shared():
    if not (SHARED / "score").exists():
        print(f"Skipped: the real recordings are not in {SHARED}")
        sys.exit(77)


def cli(*arguments, **options):
    return subprocess.run([BIN / "ecgait-cli", *map(str, arguments)], capture_output=True, text=True, **options)


def score(*arguments):
    command = [sys.executable, SHARED / "score", *arguments, "--json", "--cli", BIN / "ecgait-cli"]
    figures = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()[-1])
    print(*arguments, figures)
    return figures


def edf(signals, seconds):
    """`signals` holds (label, unit, rate, function of time); values are stored in thousandths."""
    def fields(width, texts):
        return "".join(str(text).ljust(width) for text in texts)

    count = len(signals)
    labels, units, rates, _ = zip(*signals)
    header = (fields(8, ["0"]) + fields(80, "XX") + "01.01.2600.00.00" + fields(8, [256 * (count + 1)]) + " " * 44
              + fields(8, [seconds, 1]) + fields(4, [count]) + fields(16, labels) + " " * 80 * count + fields(8, units)
              + "".join(fields(8, [limit] * count) for limit in (-32.767, 32.767, -32767, 32767))
              + " " * 80 * count + fields(8, rates) + " " * 32 * count)
    samples = [round(1000 * value(second + i / rate))
               for second in range(seconds) for _, _, rate, value in signals for i in range(rate)]
    return header.encode() + struct.pack(f"<{len(samples)}h", *samples)


def walking_ecg(time):
    """78 beats and 108 steps a minute."""
    sway = sum(height * math.sin(2 * math.pi * 0.9 * k * time + k) for k, height in enumerate((0.25, 0.05, 0.03), 1))
    return math.exp(-((time * 1.3 % 1 - 0.5) / 0.018) ** 2) + sway


WALK = [("ECG", "mV", 250, walking_ecg),
        ("Accel X", "g", 50, lambda time: 0),
        ("Accel Y", "g", 50, lambda time: 1 + 0.3 * math.sin(2 * math.pi * 1.8 * time)),
        ("Accel Z", "g", 50, lambda time: 0)]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="ecgait é ")))

    def write(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def output(self, *arguments):
        done = cli(*arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def json(self, *arguments):
        return json.loads(self.output(*arguments, "--json"), parse_constant=self.fail)

    def assert_refused(self, done, status, *words):
        self.assertEqual((done.returncode, done.stdout, done.stderr.count("\n")), (status, "", 1), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)


def skip_without_peers():
    if "ECGAIT_PEERS_PYTHON" not in os.environ:
        print("Skipped: ECGAIT_PEERS_PYTHON names no Python with NeuroKit2 and its like; .ci/run installs one")
        sys.exit(77)


def with_peers(program, given):
    """Runs a program among other people's libraries, with JSON in as `given` and out as `found`."""
    whole = f"import json, sys\ngiven = json.load(sys.stdin)\n{textwrap.dedent(program)}\nprint(json.dumps(found))"
    done = subprocess.run([os.environ["ECGAIT_PEERS_PYTHON"], "-W", "ignore", "-c", whole], input=json.dumps(given),
                          text=True,
                          stdout=subprocess.PIPE, check=True, env={**os.environ, "PYTHONPATH": ""})
    return json.loads(done.stdout.splitlines()[-1])


class Running:
    """`watch` or `record` with --json, as another program follows and feeds it."""

    def __init__(self, *arguments):
        self.process = subprocess.Popen([BIN / "ecgait-cli", *map(str, arguments), "--json"], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.limit = threading.Timer(240, self.process.kill)  # a test that waits in vain then fails
        self.limit.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.limit.cancel()
        self.process.kill()
        self.process.communicate()

    def send(self, text):
        self.process.stdin.write(text)
        self.process.stdin.flush()

    def until(self, event, holds=lambda line: True):
        return next(line for line in map(json.loads, self.process.stdout) if line["event"] == event and holds(line))

    def stop(self):
        self.process.terminate()
        self.process.communicate()

"""Another program on Lab Streaming Layer, which knows only liblsl's C interface."""
import ctypes
import os
import subprocess
import sys
from ctypes import byref, c_char_p, c_double, c_float, c_int, c_ulong, c_void_p

INSIDE = "ECGAIT_TEST_HAS_OWN_NETWORK"


def enter_own_network():
    """liblsl broadcasts on every interface, so this starts the test anew where there is only loopback."""
    try:
        ctypes.CDLL(os.environ.get("ECGAIT_LIBLSL", "liblsl.so"))
    except OSError:
        print("Skipped: there is no liblsl; ECGAIT_LIBLSL names one, and .ci/run installs it")
        sys.exit(77)
    if INSIDE in os.environ:
        return
    set_up = "ip link set lo up multicast on && ip route add default dev lo"
    for command in (["unshare", "-n", "sh", "-c"], ["unshare", "-rn", "sh", "-c"]):
        if subprocess.run(["env", *command, set_up], capture_output=True).returncode == 0:
            os.execvpe("unshare", [*command, f'{set_up} && exec "$@"', "sh", sys.executable, "-B", *sys.argv],
                       {**os.environ, INSIDE: "1"})
    print("Skipped: no network namespace can be made here")
    sys.exit(77)


def call(name, result, *arguments):
    function = ctypes.CDLL(os.environ.get("ECGAIT_LIBLSL", "liblsl.so"))[f"lsl_{name}"]
    function.restype = result
    found = function(*arguments)
    return c_void_p(found) if result is c_void_p else found


def clock():
    return call("local_clock", c_double)


def resolve(name, seconds=30):
    info = c_void_p()
    found = call("resolve_byprop", c_int, byref(info), 1, b"name", name.encode(), 1, c_double(seconds))
    return info if found == 1 else None


class Inlet:
    def __init__(self, name):
        self.handle = call("create_inlet", c_void_p, info := resolve(name), 360, 0, 1)
        self.channels = call("get_channel_count", c_int, info)
        call("open_stream", None, self.handle, c_double(30), None)
        self.xml = call("get_xml", c_char_p, call("get_fullinfo", c_void_p, self.handle, c_double(30), None)).decode()

    def samples(self, seconds=0):
        """What has come, as stamps and rows."""
        values, stamps = (c_float * (50_000 * self.channels))(), (c_double * 50_000)()
        count = call("pull_chunk_f", c_ulong, self.handle, values, stamps, c_ulong(len(values)), c_ulong(len(stamps)),
                     c_double(seconds), None)
        return [(stamps[i // self.channels], values[i:i + self.channels]) for i in range(0, count, self.channels)]

    def marker(self):
        text = c_char_p()
        return call("pull_sample_str", c_double, self.handle, byref(text), 1, c_double(30), None), text.value.decode()


class Outlet:
    def __init__(self, name, kind, rate=0, channels=1, unit=""):
        info = call("create_streaminfo", c_void_p, name.encode(), kind.encode(), channels, c_double(rate),
                    1 if rate else 3, b"")
        described = call("append_child", c_void_p, call("get_desc", c_void_p, info), b"channels")
        for _ in range(channels):
            call("append_child_value", c_void_p, call("append_child", c_void_p, described, b"channel"), b"unit",
                 unit.encode())
        self.handle = call("create_outlet", c_void_p, info, 0, 360)

    def wait_for_client(self):
        assert call("wait_for_consumers", c_int, self.handle, c_double(30))

    def push(self, stamps, values):
        call("push_chunk_ftn", c_int, self.handle, (c_float * len(values))(*values), c_ulong(len(values)),
             (c_double * len(stamps))(*stamps))

    def mark(self, stamp, text):
        call("push_sample_strt", c_int, self.handle, byref(c_char_p(text.encode())), c_double(stamp))

    def close(self):
        call("destroy_outlet", None, self.handle)

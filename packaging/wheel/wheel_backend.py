#!/usr/bin/python3
"""Makes the Python package's wheel: for pip (PEP 517), or as a program from the build folder that it is given."""
import base64
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r"project\(ecgait VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
METADATA = f"""Metadata-Version: 2.1
Name: ecgait
Version: {VERSION}
Summary: Counts steps from an ECG, and gives the heart's figures beside them
License: GPL-3.0-or-later
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""
ON_EVERY_SYSTEM = re.compile(r"lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+)\.so")
COMPILED_IN = [Path("/usr/include", name) for name in ("boost/version.hpp", "nlohmann/json.hpp", "rapidjson/reader.h",
                                                       "fast_float/fast_float.h")]


def output_of(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def carry_libraries(binding: Path) -> list[Path]:
    """Under names of their own, or they would stand in for the copies that Python and other packages load."""
    origins = {name: Path(path) for name, path in re.findall(r"(\S+) => (/.*) \(0x", output_of("ldd", binding))
               if not ON_EVERY_SYSTEM.match(name)}
    renaming = [word for name in origins for word in ("--replace-needed", name, f"ecgait-{name}")]
    copies = [Path(shutil.copyfile(path, binding.with_name(f"ecgait-{name}"))) for name, path in origins.items()]
    for library in (binding, *copies):
        # One kind of change at a time: patchelf spoils some files otherwise.
        for change in (["--set-soname", library.name], renaming, ["--set-rpath", "$ORIGIN"]):
            output_of("patchelf", *change, library)
    return list(origins.values())


def add_licences(origins: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True)
    shutil.copy(ROOT / "LICENSE", folder)
    if shutil.which("dpkg"):
        owners = output_of("dpkg", "--search", *(f"*{path.resolve()}".replace("*/usr", "*") for path in origins))
        packages = sorted(set(re.findall(r"^([^\s:]+)\S* /", owners, re.M)))
        for package in packages:
            shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
        (folder / "sources.txt").write_text(
            output_of("dpkg-query", "--show", "--showformat", "${source:Package} ${source:Version}\n", *packages))
        shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")


def pack(build: Path, destination: Path, carries_libraries: bool) -> Path:
    system = "manylinux_" + platform.libc_ver()[1].replace(".", "_") if carries_libraries else "linux"
    tag = f"py3-none-{system}_{platform.machine()}"
    wheel = destination / f"ecgait-{VERSION}-{tag}.whl"
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        package, info = Path(scratch, "ecgait"), Path(scratch, f"ecgait-{VERSION}.dist-info")
        shutil.copytree(ROOT / "app/python/ecgait", package, ignore=shutil.ignore_patterns("__pycache__"))
        binding = package / "libbinding.so"
        output_of("strip", "--strip-unneeded", "-o", binding, build / "python/ecgait" / binding.name)
        add_licences(COMPILED_IN + (carry_libraries(binding) if carries_libraries else []), info / "licenses")
        (info / "METADATA").write_text(METADATA)
        (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: ecgait\nRoot-Is-Purelib: false\nTag: {tag}\n")
        record = f"{info.name}/RECORD,,\n"
        for file in sorted(path for path in Path(scratch).rglob("*") if path.is_file()):
            digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_bytes()).digest()).decode().rstrip("=")
            record += f"{file.relative_to(scratch)},sha256={digest},{file.stat().st_size}\n"
            archive.write(file, file.relative_to(scratch))
        archive.writestr(f"{info.name}/RECORD", record)
    return wheel


def build_wheel(wheel_directory: str, config_settings: Optional[dict[str, str]] = None,
                metadata_directory: Optional[str] = None) -> str:
    """For this computer alone, on its own libraries."""
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["cmake", "-S", str(ROOT), "-B", build, "-DECGAIT_PROGRAMS=OFF", "-DECGAIT_TESTS=OFF"],
                       check=True)
        subprocess.run(["cmake", "--build", build, "--target", "app-python", "--parallel", str(os.cpu_count())],
                       check=True)
        return pack(Path(build), Path(wheel_directory), False).name


def build_sdist(sdist_directory: str, config_settings: Optional[dict[str, str]] = None) -> str:
    name = f"ecgait-{VERSION}"
    output_of("git", "-C", ROOT, "archive", f"--prefix={name}/", f"--add-virtual-file={name}/PKG-INFO:{METADATA}", "-o",
              Path(sdist_directory, f"{name}.tar.gz").resolve(), "HEAD")
    return f"{name}.tar.gz"


if __name__ == "__main__":
    print(pack(Path(sys.argv[1]), Path(sys.argv[1]), True))

"""Sets up foundation-bim in .venv beside this file and runs it. It needs only Python 3.11 or later.

python bootstrap.py demo      any foundation-bim command, with its arguments
python bootstrap.py test      the tests; further arguments go to pytest
python bootstrap.py setup     only installs, with the test tools
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Again only when the dependencies have changed."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()[:16]
    stamp = ENVIRONMENT / f"installed-{digest}{extras.strip('[]')}"
    if stamp.exists():
        return
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call(pip, cwd=ROOT):
        sys.exit("The installation failed; see pip's message above.")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("foundation-bim needs Python 3.11 or later.")
    command = arguments[0] if arguments else ""
    install("[test]" if command in ("test", "setup") else "")
    if command == "setup":
        return 0
    if command == "test":
        single_threaded = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        pytest = [PYTHON, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "8", "--dist", "loadfile"]
        pytest.append("--no-loadscope-reorder")  # conftest.py puts the slowest files first
        return subprocess.call([*pytest, *arguments[1:]], cwd=ROOT, env=single_threaded)
    return subprocess.call([PYTHON, "-m", "foundation_bim", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

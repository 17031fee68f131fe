import os
from contextlib import suppress
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session", autouse=True)
def compiled(tmp_path_factory, worker_id):
    """Workers share out the compiling, from opposite ends of the list, or each would do all of it."""
    if worker_id == "master":
        return
    from satgui.engine import compiler, warmup
    from solvers import kernel_cache

    complete = ["cdcl", "dpll", compiler.SIMPLIFICATION, compiler.SOFT_CLAUSES]
    turns = [*complete, *(name for name in reversed(compiler.TURNS) if name not in complete)]
    for name in reversed(turns) if int(worker_id.removeprefix("gw")) % 2 else turns:
        with suppress(FileExistsError):
            (tmp_path_factory.getbasetemp().parent / f"compiling {name}").touch(exist_ok=False)
            if kernel_cache.load(compiler.marker(name)) is None:
                warmup.take_turn(name)


@pytest.fixture(scope="session")
def data():
    """The folder of public instances, which is not part of the project."""
    folder = os.environ.get("SATGUI_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SATGUI_DATA does not name the folder of public instances")
    return Path(folder)

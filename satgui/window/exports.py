"""Writing out what a run has produced."""

from satgui.engine.snapshot import Snapshot
from satgui.ui import dialogs
from satgui.window.documents import Documents
from satgui.workbench.workspace import Workspace
from solvers import limits
from solvers.formats.atomic import replacing, write_atomically
from solvers.progress import Progress
from solvers.result import Status


def export_series(documents: Documents, workspace: Workspace) -> None:
    text = workspace.plot_stack.series_csv()
    if chosen := dialogs.ask_save(workspace, "Export the series", "series", ["CSV (*.csv)"]):
        documents.write(chosen[0], lambda _: write_atomically(chosen[0], text))


def has_proof(snapshot: Snapshot | None) -> bool:
    return bool(
        snapshot and snapshot.result.status == Status.UNSATISFIABLE and snapshot.setup.algorithm.complete
    )


def export_proof(documents: Documents, workspace: Workspace) -> None:
    """A proof can outgrow memory, so it is not kept: the run is repeated, writing as it goes."""
    from solvers.cdcl.proof import log_proof

    snapshot = workspace.run.snapshot
    chosen = dialogs.ask_save(workspace, "Export the proof", "proof", ["DRAT proof (*.drat)"])
    if snapshot is None or chosen is None:
        return

    def write(progress: Progress) -> None:
        search = snapshot.start_again()
        with replacing(chosen[0]) as stream:
            log_proof(search, stream)
            limits.run(search, limits.Limits(), lambda _: progress(search.steps / max(snapshot.step, 1)))

    documents.write(chosen[0], write)

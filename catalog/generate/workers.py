"""Choosing where tasks run."""

from contextlib import AbstractContextManager

from catalog.generate.cluster import cluster_runner
from catalog.generate.runners import Runner, local_runner, process_runner


def chosen_runner(
    jobs: int | None, scheduler: str | None, processes: bool = False
) -> AbstractContextManager[Runner]:
    """Run tasks on a cluster if there is a scheduler, and otherwise here."""
    if scheduler is not None:
        return cluster_runner(scheduler)
    return process_runner(jobs) if processes else local_runner(jobs)

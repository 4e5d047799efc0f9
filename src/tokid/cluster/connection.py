"""Reaching a cluster, or starting one on this machine, and gathering what its tasks return."""

from __future__ import annotations

import contextlib
import logging
import signal
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

import dask
from distributed import Client, Future, KilledWorker, LocalCluster, as_completed
from distributed.comm.core import CommClosedError

from tokid.errors import TokidError, TokidWarning, UsageError

LOCAL = "local"

_CONNECT_SECONDS = 10


class ClusterError(TokidError):
    """A cluster that cannot be reached, or that lost a task for good."""


@contextlib.contextmanager
def connect(scheduler: str, jobs: int | None = None) -> Iterator[Client]:
    """`jobs` is the number of worker processes for `local`; by default there is one to a core."""
    if scheduler != LOCAL and jobs is not None:
        raise UsageError("--jobs goes with --scheduler local; a cluster has its own number of workers")
    # Dask logs tracebacks of the failures that are reported here in one line.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with _start_local(jobs) if scheduler == LOCAL else _reach(scheduler) as client:
        try:
            yield client
        except (CancelledError, CommClosedError):
            raise ClusterError("the Dask scheduler was lost; run the command again to go on") from None


@contextlib.contextmanager
def _start_local(jobs: int | None) -> Iterator[Client]:
    with (
        # Each worker would interrupt itself 100 times a second, to feed a dashboard that is off.
        dask.config.set({"distributed.worker.profile.enabled": False}),
        LocalCluster(
            n_workers=jobs,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        client.run(_ignore_interrupts)
        yield client


def _ignore_interrupts() -> None:
    """Ctrl+C reaches the workers too. The command stops them in order, without their tracebacks."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextlib.contextmanager
def _reach(scheduler: str) -> Iterator[Client]:
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ClusterError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    with client:
        if not client.nthreads():
            warnings.warn(f"waiting for workers to join {scheduler}", TokidWarning, stacklevel=2)
        yield client


def results(futures: Sequence[Future[Any]]) -> Iterator[tuple[int, Any]]:
    """Each task's position and result as it ends; a task that could not do its work gives a TokidError.

    Dask itself reruns the tasks of a worker that dies, and gives up on one only after several deaths.
    """
    positions = {future.key: position for position, future in enumerate(futures)}
    for future in as_completed(futures, loop=futures[0].client.loop) if futures else ():
        try:
            result = future.result()
        except TokidError as error:
            result = error
        except CommClosedError:
            raise
        except OSError as error:
            result = ClusterError(f"on a worker: {error}")
        except (KilledWorker, MemoryError):
            result = ClusterError("its workers kept dying; if memory ran out, lower --partition-size")
        yield positions[future.key], result

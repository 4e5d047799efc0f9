"""Reaching a cluster, or starting one on this machine, and gathering what its tasks return."""

from __future__ import annotations

import contextlib
import logging
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

import dask
from distributed import Client, Future, KilledWorker, LocalCluster, as_completed

from tokid.errors import TokidError, TokidWarning, UsageError

LOCAL = "local"

_CONNECT_SECONDS = 10


class ClusterError(TokidError):
    """A cluster that cannot be reached, or that lost a task for good."""


@contextlib.contextmanager
def connect(scheduler: str, jobs: int | None = None) -> Iterator[Client]:
    """`jobs` is the number of worker processes for `local`; by default there is one to a core."""
    with contextlib.ExitStack() as stack:
        if scheduler == LOCAL:
            # Without this, each worker interrupts itself 100 times a second to feed a dashboard that is off.
            stack.enter_context(dask.config.set({"distributed.worker.profile.enabled": False}))
            cluster = LocalCluster(
                n_workers=jobs,
                threads_per_worker=1,
                processes=True,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                silence_logs=logging.CRITICAL,
            )
            yield stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
            return
        if jobs is not None:
            raise UsageError("--jobs goes with --scheduler local; a cluster has its own number of workers")
        try:
            client = stack.enter_context(Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False))
        except (OSError, ValueError) as error:
            raise ClusterError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        if not client.nthreads():
            warnings.warn(
                f"waiting: the scheduler at {scheduler} has no workers yet", TokidWarning, stacklevel=3
            )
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
        except OSError as error:
            result = ClusterError(f"on a worker: {error}")
        except (KilledWorker, MemoryError):
            result = ClusterError("its workers kept dying; if memory ran out, lower --partition-size")
        except CancelledError:
            raise ClusterError("the Dask scheduler was lost; run the command again to go on") from None
        yield positions[future.key], result

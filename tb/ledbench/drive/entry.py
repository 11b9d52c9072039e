"""The one cocotb test: builds the bench, and runs the job that the runner left in this folder."""

import gc
import os
import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any

import cocotb

from ledbench.annotate.annotator import Annotator
from ledbench.check.recorder import Recorder
from ledbench.drive.bench import Bench
from ledbench.drive.forking import fork_for_each_job
from ledbench.simulators.grid import ORIGIN_NS, POWER_ON_NS
from ledbench.simulators.harness import PEER
from ledbench.simulators.job import JOB_FILE, OUTCOME_FILE, PROGRESS_FILE, REQUESTS, Job, Outcome
from ledbench.simulators.mismatch import MismatchError
from ledbench.simulators.sim_time import now_ps, pause
from ledmodels.base.units import US
from ledmodels.rig.result import Result

SETTLE_NS = 2 * US
"""Run after the job, so that the effects of its last transfer are compared too."""
_LONGEST_FAILURE = 200


def _note_progress(time_ns: int) -> None:
    """Overwrites the last time, which has no more digits. Emptying the file waits for the disk."""
    file = os.open(PROGRESS_FILE, os.O_WRONLY | os.O_CREAT, 0o600)
    os.write(file, b"%d" % time_ns)
    os.close(file)


@cocotb.test()
async def run_job(dut: Any) -> None:
    if requests := os.environ.pop(REQUESTS, None):
        fork_for_each_job(int(requests))
    job: Job = pickle.loads(Path(JOB_FILE).read_bytes())
    gc.freeze()  # or each collection, and the exit, would walk all that was imported
    gc.set_threshold(100_000)  # each edge is a tuple, which lives only until it is compared
    recorder = Recorder(dut, job.clk_hz, job.stop_on_mismatch)
    await pause(1)  # a write at time 0 would race the harness's initial values
    bench = Bench(dut, job.wiring, recorder)
    benches = [bench]
    if job.peer:
        other = replace(job.wiring, address_pin=1 - job.wiring.address_pin)
        bench.peer = Bench(dut, other, recorder, PEER)
        benches.append(bench.peer)

    annotator = None
    if job.waves and job.annotated:
        annotator = Annotator(bench, bench.monitor, job.source)
        recorder.on_checked = annotator.take_batch

    await pause(POWER_ON_NS - 1)
    for each in benches:
        each.power_on()
    await pause(US)
    for each in benches:
        each.connect_analog_side()
    await pause(US)
    cocotb.start_soon(recorder.run(_note_progress))
    await pause(ORIGIN_NS - POWER_ON_NS - 2 * US)

    failures: list[tuple[int, str]] = []
    try:
        value = await job.function(bench, **job.kwargs)
        if isinstance(value, Result):
            failures += [(failure.time_ns, failure.message) for failure in value.failures]
        await pause(SETTLE_NS)
        await recorder.drain()
    except MismatchError:
        raise
    except Exception as error:
        failures.append((bench.now, f"{type(error).__name__}: {error}"[:_LONGEST_FAILURE]))
        await recorder.drain()  # a mismatch that came first explains the failure better
        raise
    finally:
        mismatches = recorder.mismatches if job.compare else []
        if annotator:
            annotator.close(now_ps(), mismatches, failures)
    Path(OUTCOME_FILE).write_bytes(pickle.dumps(Outcome(value, mismatches)))

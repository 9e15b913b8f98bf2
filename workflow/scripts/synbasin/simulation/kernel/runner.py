"""Load the kernel's machine code without importing Numba, and hand it cues and memory."""

import ctypes
import math
import signal
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from synbasin.model import Model, synapse
from synbasin.model.stimulus import Stimulus
from synbasin.simulation import sizing
from synbasin.simulation.kernel import interface, targets
from synbasin.simulation.kernel.exactness import exact_shortcuts, largest_output
from synbasin.simulation.kernel.interface import (
    CALLS,
    Array,
    Ends,
    Record,
    Shortcuts,
    Weights,
    pack,
)
from synbasin.simulation.protocol import Protocol, Recording

C_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)

FEWEST_SLOTS = 8  # steps whose solved states are kept for the next cue
FEW_PATTERNS = 64
FORGETTING = 32  # time constants, after which a difference is down to a rounding error


class Kernel:
    """Machine code in this process. LLVM is not safe in threads, but calls are."""

    def __init__(self, target: str, code: bytes) -> None:
        llvm, machine = targets.llvm(), targets.machine_for(target)
        self.target = target
        self._loader = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)  # owns the code
        self._loader.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._loader.finalize_object()
        self._functions = {
            kind: C_FUNCTION(self._loader.get_function_address(kind.__name__)) for kind in CALLS
        }

    def call(self, arguments: Any, cancel: Callable[[], None] | None = None) -> int:
        """Call the function that takes this tuple of `interface`. Ctrl-C calls `cancel`."""
        function, words = self._functions[type(arguments)], pack(arguments)
        if cancel is None or not _hears_interrupts():
            return int(function(words))

        # Python handles signals only between its own instructions, so the main thread just waits.
        # The worker is given the arguments to keep their memory alive.
        results: list[int] = []
        worker = threading.Thread(
            target=lambda _: results.append(function(words)), args=[arguments]
        )
        try:
            worker.start()
            worker.join()
        except BaseException:
            cancel()
            raise
        return results[0]

    def prepared(self, arguments: Any) -> Callable[[], Any]:
        """For many short calls on the same arrays, which the caller must keep alive."""
        return partial(self._functions[type(arguments)], pack(arguments))


def _hears_interrupts() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and callable(signal.getsignal(signal.SIGINT))


# Hand cues to the kernel, with the memory that it needs.


def run_cues(
    kernel: Kernel,
    model: Model,
    weights: Weights,
    protocol: Protocol,
    recording: Recording,
    shortcuts: Shortcuts | None = None,
) -> tuple[Ends, Record]:
    """The end of each cue that was run, and the record.

    `shortcuts` overrides the exact ones, so that a check can compare with the plain loop.
    """
    cues, N = np.ascontiguousarray(protocol.cues), len(protocol.target)
    first = protocol.first_synapses(model)
    synapses = np.stack(np.broadcast_arrays(*(first[name] for name in synapse.VARIABLES)), axis=1)
    if {cues.shape[1], synapses.shape[2], interface.neurons_of(weights)} != {N}:
        raise ValueError(f"The weights, the cues and their synapses must all have {N} neurons.")
    is_scan = len(cues) > 1 and not recording.every_step
    if shortcuts is None:
        exact = exact_shortcuts(model, weights, protocol)
        shortcuts = _worthwhile(exact, model, weights, protocol.steps, is_scan)

    kept_steps = FEWEST_SLOTS
    if is_scan and (
        _keeps_moving(model) or not (shortcuts.carry_forward and shortcuts.fixed_point)
    ):
        # A run that settles slowly or never still stays near the run before it, at every step.
        kept_steps = max(FEWEST_SLOTS, min(protocol.steps, sizing.slots_that_fit(N)))

    draw, cancelled = protocol.draw, np.zeros(1, np.int64)
    noise_key, order_key = draw.dynamics_keys()
    stimulus = protocol.stimulus or Stimulus(np.empty((0, N)), np.empty(0, np.int64))
    task = interface.Task(
        targets=protocol.targets_by_step,
        target=protocol.target,
        share=float(protocol.target.mean()),
        first_step=protocol.first_step,
        steps=protocol.steps,
        stimulus=stimulus.inputs,
        stimulus_at=stimulus.row_at,
        noise_key=noise_key,
        order_key=order_key,
        cancelled=cancelled,
    )
    call = interface.RunCues(
        weights=weights,
        model=interface.values_of(model),
        task=task,
        cues=cues,
        synapses=np.ascontiguousarray(synapses),
        stop_below=recording.stop_below,
        stop_wrong=recording.stop_wrong,
        ends=interface.empty_ends(protocol),
        record=interface.empty_record(protocol, recording),
        shortcuts=shortcuts,
        slots=_slots(N, kept_steps),
        now=_neurons(N),
        scratch=empty_scratch(
            N, weights.p, kept_logits=kept_steps if is_scan and model.temperature else 1
        ),
    )
    cues_run = kernel.call(call, cancel=lambda: cancelled.fill(1))
    return interface.first_ends(call.ends, cues_run), call.record


def _worthwhile(
    exact: Shortcuts, model: Model, weights: Weights, steps: int, is_scan: bool
) -> Shortcuts:
    """Those of the exact shortcuts that are likely to save more time than they cost."""
    # With few patterns a whole product is cheap, and a lone noisy run never ends early.
    is_cheap = weights.form == interface.PACKED and weights.p <= FEW_PATTERNS
    if is_cheap and model.temperature and not is_scan:
        return Shortcuts()
    # Runs with dynamic synapses can meet only once those have forgotten their cues.
    may_meet = is_scan and _keeps_moving(model) and steps > FORGETTING * (model.tau - 1)
    return exact._replace(meeting=exact.meeting and (exact.static or may_meet))


def _keeps_moving(model: Model) -> bool:
    """Whether a run that recalls is likely never to settle."""
    return model.temperature > 0 or model.sequence > 0


class Solved(NamedTuple):
    y: Array
    Cy: Array
    h: Array


class Multiplier:
    """J y for one row of outputs, in a run whose other steps NumPy takes.

    In a scan it starts from the nearest outputs that it has multiplied: those of the last step, or
    of this step from the last cue. Otherwise it starts from silence, so that no digit of a recorded
    input depends on what ran before. It keeps y and h, so the caller must not change them.
    """

    def __init__(self, kernel: Kernel, weights: Weights, is_scan: bool) -> None:
        N = interface.neurons_of(weights)
        y, known_y, known_Cy, h = np.zeros((4, N))
        scratch = empty_scratch(N, weights.p)
        self._call = interface.Multiply(weights, y, known_y, known_Cy, h, scratch)
        self._multiply = kernel.prepared(self._call)
        self._is_scan, self._largest = is_scan, largest_output(weights)
        self._kept_steps = sizing.slots_that_fit(N)
        self._silence = self._last = Solved(*np.zeros((3, 1, N)))
        self._by_step: dict[int, Solved] = {}

    def __call__(self, y: Array, t: int | None) -> Array:
        if t is None or not self._is_scan:
            return self._solved(y, self._silence).h
        known = self._last
        if changes := np.count_nonzero(known.y != y):
            if abs(y).max() > self._largest:
                return self._solved(y, self._silence).h
            earlier = self._by_step.get(t, self._silence)
            if np.count_nonzero(earlier.y != y) < changes:
                known = earlier
            known = self._solved(y, known)
        self._last = known
        if t < self._kept_steps:
            self._by_step[t] = known
        return known.h

    def _solved(self, y: Array, start: Solved) -> Solved:
        call = self._call
        call.y[:], call.known_y[:], call.known_Cy[:] = y, start.y, start.Cy
        self._multiply()
        return Solved(y, call.known_Cy.copy(), call.h[np.newaxis].copy())


def _slots(N: int, kept_steps: int) -> interface.Slots:
    """The later steps take turns in two more."""
    y, Cy, Cs, x = np.zeros((4, kept_steps + 2, N))
    s = np.zeros((kept_steps + 2, N), np.uint8)
    return interface.Slots(s, y, Cy, Cs, x, owners=np.full(kept_steps, -1, np.int64))


def _neurons(N: int) -> interface.Neurons:
    s, next_s = np.zeros((2, N), np.uint8)
    y, h = np.empty((2, N))
    return interface.Neurons(s, np.empty((len(synapse.VARIABLES), N)), y, h, next_s)


def empty_scratch(N: int, p: int = 0, kept_logits: int = 0) -> interface.Scratch:
    flags = np.zeros(math.ceil(N / 8), np.uint64)
    packed = np.zeros(math.ceil(N / 64), np.uint64)
    return interface.Scratch(
        neurons=np.zeros(N, np.uint32),
        amounts=np.empty(N),
        sums=np.empty(N),
        spare=np.empty(N),
        drive=np.empty(N),
        logits=np.empty((kept_logits, N), np.float32),
        logit_keys=np.full(kept_logits, -1, np.int64),
        by_pattern=np.empty(p),
        by_octet=np.empty((8, 256)),
        flags=flags.view(np.uint8),
        flags_by_eight=flags,
        packed=packed.view(np.uint8),
        packed_words=packed,
        tally8=np.empty(N, np.uint16),
        tally16=np.empty(N, np.uint32),
    )

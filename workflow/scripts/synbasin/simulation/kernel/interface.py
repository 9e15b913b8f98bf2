"""All that passes between Python and native code, declared once.

Each C function takes one of these tuples. `pack` lays it out as 64-bit words, by its annotations,
and `entry` reads the words back by the same annotations.
"""

import math
import struct
from functools import cache
from operator import attrgetter
from typing import Annotated, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model, model_fields, synapse
from synbasin.model.parameters import PARAMETERS
from synbasin.simulation.protocol import Protocol, Recording

Array = NDArray[Any]
# C-contiguous arrays, with their type and number of dimensions.
Bits = Annotated[Array, "uint8", 1]
BitRows = Annotated[Array, "uint8", 2]
Wholes = Annotated[Array, "int64", 1]
Reals = Annotated[Array, "float64", 1]
RealRows = Annotated[Array, "float64", 2]
Words = Annotated[Array, "uint64", 2]
Indices = Annotated[Array, "uint32", 1]  # unsigned, so that none is tested for its sign

# The model, with every parameter as a float: a word as its place in the parameter's list.
ModelValues: Any = cast(Any, NamedTuple)("ModelValues", [(name, float) for name in PARAMETERS])
SEQUENTIAL = PARAMETERS["update"].words.index("sequential")
NEW_STATE = PARAMETERS["synapse_update"].words.index("new_state")

# The forms in which weights are held. In the first three they follow from the counts C_ij of the
# patterns in which both neurons are active, stored in one or two bytes each or not at all. In the
# others the kernel's "C" is J itself. SPARSE lists the connections that exist.
FORMS = range(6)
COUNTS8, COUNTS16, PACKED, LOW_RANK, DENSE, SPARSE = FORMS

NO_STEP = -1
SUMS = ("hits", "active", "xs", "us", "es", "threshold", "energy")  # recorded at every step
VARIABLES = ("s", *synapse.VARIABLES, "h")  # that can be recorded for every neuron
X, U = range(len(synapse.VARIABLES))  # the rows of `Neurons.synapses`


class Weights(NamedTuple):
    """An array that the form does not use is empty."""

    form: int
    p: int
    f: float
    a: Reals  # the number of patterns that each neuron is active in
    row_sums: Reals  # sum_j J_ij, needed only with a baseline
    C8: BitRows = np.empty((0, 0), np.uint8)
    C16: Annotated[Array, "uint16", 2] = np.empty((0, 0), np.uint16)
    octets: Annotated[Array, "uint8", 3] = np.empty((0, 0, 8), np.uint8)  # the words, as bytes
    pre: RealRows = np.empty((0, 0))  # LOW_RANK: J_ij = post[i] . pre[j]; DENSE: J_ij = pre[j, i]
    post: RealRows = np.empty((0, 0))
    largest_input: float = math.inf  # if it is known. It bounds their rounding errors
    # A sequence takes this share of C from S, which counts from each pattern to the next.
    sequence: float = 0.0
    S8: BitRows = np.empty((0, 0), np.uint8)  # S_ij is S8[j, i]
    S16: Annotated[Array, "uint16", 2] = np.empty((0, 0), np.uint16)
    next_octets: Annotated[Array, "uint8", 3] = np.empty((0, 0, 8), np.uint8)
    diagonal: Reals = np.empty(0)  # the counts for j = i, which J leaves out
    # SPARSE: the connections from neuron j are those from starts[j] up to starts[j + 1].
    starts: Wholes = np.empty(0, np.int64)
    receivers: Indices = np.empty(0, np.uint32)
    strengths: Reals = np.empty(0)


class Neurons(NamedTuple):
    """The network at one step."""

    s: Bits
    synapses: RealRows  # a row for each of their variables
    y: Reals  # the output e s
    h: Reals
    next_s: Bits


class Scratch(NamedTuple):
    neurons: Indices
    amounts: Reals
    sums: Reals
    spare: Reals
    drive: Reals  # h plus the stimulus
    logits: Annotated[Array, "float32", 2]  # the noise of some steps, which all cues share
    logit_keys: Wholes  # for each of those rows, the key that it was drawn with, or -1
    by_pattern: Reals
    by_octet: RealRows  # (8, 256)
    flags: Bits  # a flag for each neuron, padded with zeros
    flags_by_eight: Annotated[Array, "uint64", 1]  # the same memory
    packed: Bits  # a bit for each neuron, padded with zeros
    packed_words: Annotated[Array, "uint64", 1]  # the same memory
    tally8: Annotated[Array, "uint16", 1]  # for sums of rows of C8
    tally16: Annotated[Array, "uint32", 1]  # and of C16


class Shortcuts(NamedTuple):
    """Which to take. `exactness` says when each is exact; none is the plain loop."""

    nearest_state: bool = False  # update C y from a solved state, by the rows that differ
    carry_forward: bool = False  # advance C y by the synapse's linear recursion
    static: bool = False  # take y for s
    meeting: bool = False  # end a run that meets an earlier one
    fixed_point: bool = False  # end a run whose state will hold for ever
    cycle: bool = False  # end a run that repeats every two steps


class Slots(NamedTuple):
    """Solved states, one to a row. All zero is a valid start: the silent state."""

    s: BitRows
    y: RealRows
    Cy: RealRows
    Cs: RealRows  # kept only if y is not s
    x: RealRows  # likewise, to know when runs meet
    owners: Wholes  # by step: the cue whose run last wrote its slot, or -1


class Ends(NamedTuple):
    """How the run from each cue has ended."""

    states: BitRows
    matches: Reals
    flips: Wholes  # how many neurons the last step changed; NO_STEP if there was none


class Record(NamedTuple):
    """By cue and step. Without steps in `sums`, nothing is recorded and a run may end early."""

    sums: Annotated[Array, "float64", 3]
    wanted: Wholes  # places in VARIABLES
    variables: Annotated[Array, "float64", 4]  # (cue, wanted, step, neuron)
    last: Annotated[Array, "float64", 3]  # (cue, VARIABLES, neuron)
    patterns: Words  # the stored ones, a row each, if their hits are wanted
    hits: Annotated[Array, "float64", 3]  # (cue, step, pattern)


class Task(NamedTuple):
    """What all the runs of a call share."""

    targets: BitRows  # the record compares step t with row t, in a cycle
    target: Bits  # and the end with this
    share: float  # of the target's neurons that are active
    first_step: int
    steps: int
    stimulus: RealRows
    stimulus_at: Wholes  # by step: a row of it, or a negative number. Later steps have none
    noise_key: int
    order_key: int
    cancelled: Wholes  # one flag, which another thread may set


class RunCues(NamedTuple):
    """Run the cues in order until one fails, as `Recording` says. Returns how many ran."""

    weights: Weights
    model: ModelValues
    task: Task
    cues: BitRows
    synapses: Annotated[Array, "float64", 3]  # (cue, variable, neuron). One may serve all cues
    stop_below: float
    stop_wrong: float
    ends: Ends
    record: Record
    shortcuts: Shortcuts
    slots: Slots
    now: Neurons
    scratch: Scratch


class CountPairs(NamedTuple):
    """Add patterns first, first + 1, ... to the stored counts. Returns the sum of all counts."""

    C8: BitRows  # a row for each sending neuron. One of these two is empty
    C16: Annotated[Array, "uint16", 2]
    senders: Words
    receivers: Words  # the same patterns, or the next ones
    first: int
    sizes: Wholes  # one for each pattern, to which its number of active receivers is added
    band: BitRows  # scratch: a row for each pattern, one of zeros, and a spare one
    members: Wholes  # scratch


class Connect(NamedTuple):
    """List the connections from the neurons first to stop - 1. Returns how many there are by then.

    Those that find no room in the lists are only counted.
    """

    weights: Weights  # of the full network
    words: Words  # its patterns, and the next ones
    next_words: Words
    key: int
    connectivity: float
    reciprocal: bool
    first: int
    stop: int
    starts: Wholes
    receivers: Indices
    strengths: Reals
    keys: Wholes  # scratch
    scratch: Scratch


class Multiply(NamedTuple):
    """h = J y, from other outputs whose C y is known. These become y too. Returns 0."""

    weights: Weights
    y: Reals
    known_y: Reals
    known_Cy: Reals
    h: Reals
    scratch: Scratch


CALLS = (RunCues, CountPairs, Connect, Multiply)


def neurons_of(weights: Weights) -> int:
    """N, whatever the form."""
    return max(len(weights.a), len(weights.pre), len(weights.starts) - 1)


def empty_ends(protocol: Protocol) -> Ends:
    """Room for the end of each run."""
    runs, N = protocol.cues.shape
    return Ends(np.empty((runs, N), np.uint8), np.empty(runs), np.empty(runs, np.int64))


def first_ends(ends: Ends, count: int) -> Ends:
    """Those of the first `count` runs."""
    return Ends(ends.states[:count], ends.matches[:count], ends.flips[:count])


def empty_record(protocol: Protocol, recording: Recording) -> Record:
    """Room for all that the recording keeps."""
    runs, N = protocol.cues.shape
    moments = protocol.steps + 1
    if not recording.every_step:
        runs = moments = 0
    wanted = np.array([protocol.variables.index(name) for name in recording.variables], np.int64)
    patterns = recording.patterns
    if patterns is None:
        patterns = np.empty((0, math.ceil(N / 64)), np.uint64)
    return Record(
        sums=np.empty((runs, moments, len(SUMS))),
        wanted=wanted,
        variables=np.empty((runs, len(wanted), moments, N)),
        last=np.empty((runs, len(protocol.variables), N)),
        patterns=patterns,
        hits=np.empty((runs, moments, len(patterns))),
    )


def values_of(model: Model) -> ModelValues:
    """The model as the kernel takes it."""
    numbers = []
    for name, value in model_fields(model).items():
        numbers.append(PARAMETERS[name].words.index(value) if isinstance(value, str) else value)
    return ModelValues(*numbers)


def pack(call: Any) -> bytes:
    """The tuple as 64-bit words. The caller must keep `call` alive while the words are in use."""
    words = []
    for name, form in _leaves(call.__class__):
        value = attrgetter(name)(call)
        if isinstance(form, str):
            words.append(struct.pack(form, value))
        elif (value.dtype, value.ndim) == form and value.flags.c_contiguous:
            words.append(struct.pack(f"Q{value.ndim}q", value.ctypes.data, *value.shape))
        else:
            raise TypeError(f"{name} must be C-contiguous, of type and dimensions {form}.")
    return b"".join(words)


@cache
def _leaves(kind: Any, name: str = "") -> list[tuple[str, str | tuple[str, int]]]:
    """The dotted name of each number with its format, and of each array with its annotation."""
    if kind in (int, bool, float):
        return [(name, "d" if kind is float else "q")]
    if not hasattr(kind, "_fields"):
        return [(name, kind.__metadata__)]
    parts = kind.__annotations__.items()
    return [leaf for field, part in parts for leaf in _leaves(part, f"{name}.{field}".lstrip("."))]

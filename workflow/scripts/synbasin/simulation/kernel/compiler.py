"""From the kernel's source to machine code, in two stages. `building` runs each in a process."""

import os
import sys

from synbasin.simulation.kernel import targets

C_LIBRARY = {"exp"}  # all that the machine code may call
NUMBA_SETTINGS = {
    "NUMBA_OPT": "0",  # it would optimise each function again for each caller
    "NUMBA_CPU_NAME": "generic",  # only the second stage knows of a processor
    "NUMBA_DISABLE_INTEL_SVML": "1",
}

Translation = dict[str, tuple[str, str]]  # for each C function, its symbol and its LLVM code


def translate(hurry: bool) -> Translation:
    """Numba's part, which is the same for all targets. The user's settings for it are dropped."""
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    os.environ.update(NUMBA_SETTINGS)
    from synbasin.simulation.kernel.entry import compile_to_ir, skip_machine_code

    if hurry:
        skip_machine_code()
    return compile_to_ir()


def emit(translation: Translation, target: str) -> bytes:
    """LLVM's part: optimise the code for a target, and return an object file."""
    llvm, machine = targets.llvm(), targets.machine_for(target)
    kernel = llvm.parse_assembly("")
    kernel.triple, kernel.data_layout = machine.triple, str(machine.target_data)
    for name, (symbol, ir) in translation.items():
        module = llvm.parse_assembly(ir)
        for value in (*module.functions, *module.global_variables):
            if value.name == symbol:
                value.name = name
            elif not value.is_declaration:
                value.linkage = "internal"  # lets the optimiser drop Numba's Python wrappers
        kernel.link_in(module)
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(kernel, passes)

    declared = {function.name for function in kernel.functions if function.is_declaration}
    needed = {name for name in declared if not name.startswith("llvm.")}
    if needed - C_LIBRARY:
        sys.exit(f"With this Numba it needs {needed - C_LIBRARY}. Install the pinned versions.")
    return bytes(machine.emit_object(kernel))

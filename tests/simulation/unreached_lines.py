"""Print the lines of the kernel that its check never runs:  python unreached_lines.py SCRIPTS

It rewrites the copy of the source in SCRIPTS so that each statement sets a flag, and compiles that.
"""

import ast
import ctypes
import sys
from pathlib import Path

FLAGGING = """
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

@intrinsic
def set_flag(_context, _number):
    def emit(context, builder, _signature, arguments):
        byte, module = ir.IntType(8), builder.module
        flags = module.globals.get("flags") or ir.GlobalVariable(module, byte, "flags")
        builder.store(byte(1), builder.gep(flags, arguments))
        return context.get_dummy_value()
    return types.void(types.int64), emit
"""


def is_compiled(node):
    if not isinstance(node, ast.FunctionDef):
        return False
    decorators = {ast.unparse(decorator) for decorator in node.decorator_list}
    return bool(decorators & {"jit", "jit_sums"}) or node.name in (
        "_run_cues",
        "_count_pairs",
        "_connect",
    )


def add_flags(path, lines):
    tree = ast.parse(path.read_text("utf-8"))
    functions = list(filter(is_compiled, tree.body))
    for node in [node for function in functions for node in ast.walk(function)]:
        if isinstance(node, ast.FunctionDef | ast.If | ast.For | ast.While):
            for block in (node.body, getattr(node, "orelse", [])):
                for k in reversed(range(len(block))):
                    lines.append(f"{path.name}:{block[k].lineno}")
                    block.insert(k, ast.parse(f"set_flag({len(lines) - 1})").body[0])
    if functions:
        path.write_text(f"from flagging import set_flag\n{ast.unparse(tree)}", "utf-8")


def main(scripts):
    lines = []
    (scripts / "flagging.py").write_text(FLAGGING)
    for path in (scripts / "synbasin" / "simulation" / "kernel").glob("*.py"):
        add_flags(path, lines)
    sys.path.insert(0, str(scripts))
    from synbasin.simulation.kernel import building, targets
    from synbasin.simulation.self_check import first_fault

    flags, target = (ctypes.c_bool * len(lines))(), targets.named()[-1]
    targets.llvm().add_symbol("flags", ctypes.addressof(flags))
    assert not first_fault(target, building.emit(building.translate(hurry=True), target))
    print(len(lines), *sorted(line for line, flag in zip(lines, flags, strict=True) if not flag))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

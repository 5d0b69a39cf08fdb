"""The package's compiled functions as WebAssembly: python -m pounding_kit.site.to_wasm FOLDER

numba turns the Python into LLVM's code, as it always does, and llvmlite then aims that code at WebAssembly.
numba reads its settings when it is imported, so `build` runs this in a process of its own.
"""

import inspect
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ..compiling import compilable
from ..frames.fibers import bend, moment_curvature
from ..frames.section import Section
from ..model import frame_twin, paper_pair
from ..solver import simulate
from ..solver.engine.march import compiled_march, march
from .calling import name_for

TRIPLE = "wasm32-unknown-unknown"
MATH = (
    "sqrt",
    "pow",
    "exp",
    "log",
    "log2",
    "log10",
    "sin",
    "cos",
    "tan",
    "tanh",
)  # JavaScript's Math has these
_NUMBERS = types.CPointer(types.float64)
_BARE: Any = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # no calls into Python


class _Called(Exception):
    """Stops an analysis at its first call of a compiled function. It holds that call's arguments."""


def _typical_calls() -> Iterator[tuple[Callable[..., Any], tuple[Any, ...]]]:
    """Each function to compile, with arguments of each set of types that the package gives it."""

    def stop(*arguments: Any) -> int:
        raise _Called(*arguments)

    compiled_march.run = bend.run = stop
    pair = paper_pair()
    frames = replace(pair, buildings=[*map(frame_twin, pair.buildings)])
    section = Section(width_mm=400, depth_mm=400, top_bars=3, bottom_bars=3, bar_mm=16, concrete_MPa=25)
    for function, analysis in (
        (march, lambda: simulate(pair)),
        (march, lambda: simulate(frames)),
        (compilable(inspect.unwrap(bend.function)), lambda: moment_curvature(section)),
    ):
        try:
            analysis()
        except _Called as call:
            yield function, call.args


def _reader(kinds: Any) -> Any:
    """A compiled function that makes a tuple of these types from the numbers that `calling` lists."""

    def generate(context: Any, builder: Any, _: Any, given: Any) -> Any:
        places = iter(range(1000))

        def number(kind: Any) -> Any:
            stored = builder.load(builder.gep(given[0], [ir.IntType(32)(next(places))]))
            return context.cast(builder, stored, types.float64, kind)

        def read(kind: Any) -> Any:
            if isinstance(kind, types.BaseTuple):
                return context.make_tuple(builder, kind, [read(item) for item in kind])  # type: ignore[attr-defined]
            if isinstance(kind, types.NoneType):
                return context.get_dummy_value()
            if isinstance(kind, types.Record):
                return builder.inttoptr(number(types.intp), context.get_value_type(kind))
            if not isinstance(kind, types.Array):
                return number(kind)
            array = context.make_array(kind)(context, builder)
            data = builder.inttoptr(number(types.intp), array.data.type)
            shape = [number(types.intp) for _ in range(kind.ndim)]
            strides = [
                context.get_constant(types.intp, context.get_abi_sizeof(context.get_data_type(kind.dtype)))
            ]
            for length in shape[:0:-1]:
                strides.insert(0, builder.mul(strides[0], length))
            context.populate_array(
                array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None
            )
            return array._getvalue()

        return read(kinds)

    return intrinsic(lambda typing, numbers: (kinds(_NUMBERS), generate))


def _llvm_code(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[str, str]:
    """The code that calls `function` with arguments of these types, and the name of its entry."""
    read = _reader(numba.typeof(arguments))

    @numba.njit(types.int32(_NUMBERS), **_BARE)
    def entry(numbers: Any) -> Any:
        return function(*read(numbers))

    made: Any = next(iter(entry.overloads.values()))
    return made.library.get_llvm_str(), made.fndesc.llvm_func_name


def _retargeted(code: str, entry: str) -> bytes:
    """A WebAssembly module whose one export is `run`."""
    machine = llvm.Target.from_triple(TRIPLE).create_target_machine(
        features="+simd128", opt=3, codemodel="default"
    )
    module = llvm.parse_assembly(code)
    module.triple, module.data_layout = TRIPLE, str(machine.target_data)
    for item in [*module.functions, *module.global_variables]:
        if not item.is_declaration:
            item.linkage = "internal"
    # numba's functions first take a place for their result, and one for an exception.
    module = llvm.parse_assembly(f"""{module}
        define i32 @run(ptr %numbers) "wasm-export-name"="run" {{
          %result = alloca i32
          %exception = alloca ptr
          call i32 @{entry}(ptr %result, ptr %exception, ptr %numbers) alwaysinline
          %value = load i32, ptr %result
          ret i32 %value
        }}""")
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    check_stands_alone(machine.emit_assembly(module.clone()))
    return machine.emit_object(module)


def check_stands_alone(assembly: str) -> None:
    """No linker runs, and the memory is Python's. So the code may have no stack or data of its own."""
    needs = set(re.findall(r"^\s*\.(?:functype|globaltype)\s+(\w+)", assembly, re.M)) - {"run", *MATH}
    needs |= set(re.findall(r"^\s*\.section\s+(\.(?:rodata|data|bss)[\w.]*)", assembly, re.M))
    if needs:
        raise SystemExit(
            f"The solver's WebAssembly needs {', '.join(sorted(needs))}, which the site cannot give it. "
            f"In the solver and its contact laws, use only arithmetic, min, max, {', '.join(MATH)}."
        )


def write_wasm(folder: Path) -> None:
    """Write one file for each function, under the name by which `calling` looks for it."""
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    try:
        llvm.Target.from_triple(TRIPLE)
    except RuntimeError:
        sys.exit('This llvmlite cannot write WebAssembly. Install one that can: pip install -U "numba>=0.68"')
    for function, arguments in _typical_calls():
        (folder / f"{name_for(arguments)}.wasm").write_bytes(_retargeted(*_llvm_code(function, arguments)))


if __name__ == "__main__":
    write_wasm(Path(sys.argv[1]))

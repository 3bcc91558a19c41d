"""What each processor and operating system asks of generated code.

numba compiles for the large code model, which reaches any address but spends an instruction on each constant.
A loop is small, and `machine.load` keeps its sections together, so it can have the small model, provided that it
reaches nothing outside itself by a relative address. Where that cannot be arranged, the settings are numba's.
"""

from __future__ import annotations

import os
from typing import NamedTuple

from llvmlite import binding as llvm


class Target(NamedTuple):
    triple: str
    cpu: str
    features: str

    @property
    def is_x86(self) -> bool:
        return self.triple.startswith("x86_64")

    @property
    def is_arm(self) -> bool:
        return self.triple.startswith(("aarch64", "arm64"))

    @property
    def has_avx512(self) -> bool:
        return "+avx512f" in self.features.split(",")

    @property
    def width(self) -> int:
        """Points in a vector: one register of AVX-512, or two of AVX2 or NEON, which hides latency.

        Four of NEON's would spill, and take LLVM three times as long.
        """
        return 4 if self.is_arm else 8

    @property
    def variant_width(self) -> int:
        """The doubles in the widest vector that LLVM chooses for a user's loop, which is the only one that we offer.

        Of AVX-512's registers it uses the whole on AMD's processors, and half on Intel's.
        """
        if not self.is_x86:
            return 2
        return 8 if self.has_avx512 and self.cpu.startswith("znver") else 4

    @property
    def point_convention(self) -> str:
        """The calling convention of a function of one point.

        The System V convention preserves no floating-point register, so a user's running sum would go through memory
        at each call, which takes as long as a tabulated value. Microsoft's preserves ten, and LLVM has it everywhere.
        """
        return "win64cc" if self.is_x86 else "ccc"

    @property
    def object_triple(self) -> str:
        """LLVM's loader for Windows' COFF overflows its relocations. As in llvmlite, Windows gets ELF objects.

        The calling convention stays that of Windows, and so does `__chkstk`, which probes a large stack frame.
        """
        return self.triple + "-elf" if "windows" in self.triple else self.triple

    @property
    def addressing(self) -> dict[str, str]:
        """The code model and the relocation model.

        LLVM adds calls of its own: `__chkstk`, and on x86 without FMA or SSE4, `fma`, `floor` and `rint`. Its loader
        for ELF sends those through stubs, which reach any address. The one for Mach-O has no stubs, so an Intel Mac
        needs the large model. arm64 has instructions for all of them.
        """
        if self.is_arm or (self.is_x86 and "apple" not in self.triple):
            return {"codemodel": "small", "reloc": "pic"}
        reloc = "static" if self.is_x86 else "pic" if self.triple.startswith("powerpc") else "default"
        return {"codemodel": "jitdefault", "reloc": reloc}


def _host_features() -> str:
    try:
        found = llvm.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot ask on every system. The processor's name then implies them.
        return ""
    if os.environ.get("NUMBA_ENABLE_AVX") == "0":
        found.update({name: False for name in found if name.startswith("avx")})
    return str(found.flatten())


def host() -> Target:
    """This processor, or the one that numba's environment variables name."""
    cpu = os.environ.get("NUMBA_CPU_NAME") or llvm.get_host_cpu_name()
    features = os.environ.get("NUMBA_CPU_FEATURES", "" if cpu.lower() == "generic" else None)
    return Target(llvm.get_process_triple(), cpu, _host_features() if features is None else features)

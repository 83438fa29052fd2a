"""Each limit of the library, from both sides, in a process with bounded memory, stack and time."""

import re
import resource
import subprocess
import unittest
from pathlib import Path
from typing import Callable, Union

import binary
from binary import words
from command import PIXEL_SHADER, PROGRAM, PROJECT, VERTEX_SHADER, CommandTest, write

ADDRESS_SPACE = 512 << 20
STACK = 128 << 10
PROCESSOR_SECONDS = 60  # only there to end a hang

HEADERS = "".join(path.read_text("utf-8") for path in (PROJECT / "include/dx9spv").glob("*.h"))
LIMITS = {name: int(value) for name, value in re.findall(r"define DX9SPV_MAX_(\w+) (\d+)", HEADERS)}

Builder = Callable[[int], Union[str, bytes]]


def confine() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_STACK, (STACK, STACK))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


def shader(body: str, subroutines: str = "") -> str:
    """Adds two instructions to the body, and a third if there are subroutines."""
    ending = "ret\n" + subroutines if subroutines else ""
    return f"ps_3_0\nmov r0, c0\n{body}mov oC0, r0\n{ending}"


def nested(opening: str, closing: str, depth: int) -> str:
    return shader(f"{opening}\nadd r0, r0, c1\n" * depth + f"{closing}\n" * depth)


def call_chain(depth: int) -> str:
    links = "".join(f"label l{i}\ncall l{i + 1}\nret\n" for i in range(depth - 1))
    return shader("call l0\n", f"{links}label l{depth - 1}\nadd r0, r0, c1\nret\n")


def repeated_by_calls(instruction: str, count: int) -> str:
    """Has `count` instructions when inlined, where each call and its ret count too."""
    calls, rest = divmod(count - 2, 1024 + 2)
    return shader("call l0\n" * calls + instruction * rest, f"label l0\n{instruction * 1024}ret\n")


class LimitsTest(CommandTest):
    def is_accepted(self, content: Union[str, bytes], limit: int) -> bool:
        """A refusal must name the limit, and write nothing."""
        output = Path(f"out-{len(list(Path().iterdir()))}")
        call = [PROGRAM, "compile", write("in", content), "-o", output]
        result = subprocess.run(call, capture_output=True, check=False, preexec_fn=confine)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        self.assertEqual(output.exists(), result.returncode == 0)
        if result.returncode:
            self.assertRegex(result.stderr.decode(), rf"\A(in|\d+\.h):.*error: .*\b{limit}\b")
        return result.returncode == 0

    def check_exact(self, name: str, build: Builder, step: int = 1) -> None:
        limit = LIMITS[name]
        self.assertTrue(self.is_accepted(build(limit), limit))
        self.assertFalse(self.is_accepted(build(limit + step), limit))

    def check_by_bisection(self, name: str, build: Builder, low: int, high: int) -> None:
        """For what the library counts in its own way: closes in on the limit to within 2%."""
        bounds = (low, high)
        while high - low > high // 50:
            middle = (low + high) // 2
            if self.is_accepted(build(middle), LIMITS[name]):
                low = middle
            else:
                high = middle
        self.assertTrue(bounds[0] < low and high < bounds[1], (low, high))

    def test_each_limit_has_a_test(self) -> None:
        untested = [name for name in LIMITS if not hasattr(self, f"test_{name.lower()}")]
        lengths_of_arrays = {"LOCATIONS", "VERTEX_ELEMENTS", "FIXED_BLOCK_SIZE"}
        self.assertEqual(set(untested), lengths_of_arrays)

    def test_temporaries(self) -> None:
        self.check_exact("TEMPORARIES", lambda count: shader(f"mov r{count - 1}, c1\n"))

    def test_bytecode_size(self) -> None:
        small = self.assemble(PIXEL_SHADER)
        empty_comment, long_comment = words(0xFFFE), binary.comment(b"none", bytes(4088))

        def build(size: int) -> bytes:
            count, rest = divmod(size - len(small), len(long_comment))
            return binary.with_comment(small, long_comment * count + empty_comment * (rest // 4))

        self.check_exact("BYTECODE_SIZE", build, step=4)

    def test_text_size(self) -> None:
        self.check_exact("TEXT_SIZE", PIXEL_SHADER.ljust)

    def test_text_size_with_includes(self) -> None:
        text = '#include "blank.h"\n' + PIXEL_SHADER

        def build(size: int) -> str:
            write("blank.h", " " * (size - len(text)))
            return text

        self.check_exact("TEXT_SIZE", build)
        doubled = f"#define D(a) E(a)\n#define E(a) a##a\n{'D(' * 40}x{')' * 40}\n"
        self.assertFalse(self.is_accepted(doubled, LIMITS["TEXT_SIZE"]))

    def test_includes(self) -> None:
        write("empty.h", "")
        self.check_exact("INCLUDES", lambda count: '#include "empty.h"\n' * count + PIXEL_SHADER)

    def test_preprocessor_depth(self) -> None:
        def includes(depth: int) -> str:
            for i in range(depth):
                write(f"{i}.h", f'#include "{i + 1}.h"\n' if i + 1 < depth else "")
            return '#include "0.h"\n'

        builders: list[Callable[[int], str]] = [
            includes,
            lambda depth: "".join(f"#define A{i + 1} A{i}\n" for i in range(1, depth))
            + f"#define A1\nA{depth}\n",
            lambda depth: f"#define F(a) a\n{'F(' * depth}{')' * depth}\n",
            lambda depth: "#if 1\n" * depth + "#endif\n" * depth,
            lambda depth: f"#if {'(' * (depth - 1)}1{')' * (depth - 1)}\n#endif\n",
        ]
        for build in builders:
            self.check_exact("PREPROCESSOR_DEPTH", lambda depth: build(depth) + PIXEL_SHADER)

    def test_macro_tokens(self) -> None:
        self.check_exact("MACRO_TOKENS", lambda n: f"#define A {'a ' * (n - 1)}\n{PIXEL_SHADER}")
        doubled = "".join(f"#define A{i + 1} A{i} A{i}\n" for i in range(40))
        for first in ("", "#define A0\n"):
            self.assertFalse(self.is_accepted(f"{first}{doubled}A40", LIMITS["MACRO_TOKENS"]))

    def test_instructions(self) -> None:
        self.check_exact("INSTRUCTIONS", lambda count: shader("add r0, r0, c1\n" * (count - 2)))

        small = self.assemble(shader("add r0, r0, c1\n"))
        start, add, end = small[:16], small[16:32], small[32:]
        self.check_exact("INSTRUCTIONS", lambda count: start + add * (count - 2) + end)

    def test_inlined_instructions(self) -> None:
        self.check_exact(
            "INLINED_INSTRUCTIONS", lambda count: repeated_by_calls("add r0, r0, c1\n", count)
        )

    def test_nesting(self) -> None:
        self.check_exact("NESTING", lambda depth: nested("if_lt r0.x, c2.x", "endif", depth))

    def test_loop_nesting(self) -> None:
        self.check_exact("LOOP_NESTING", lambda depth: nested("rep i0", "endrep", depth))

    def test_call_depth(self) -> None:
        self.check_exact("CALL_DEPTH", call_chain)

    def test_breaks(self) -> None:
        step = "add r0, r0, c1\nbreak_lt r0.x, c2.x\n"
        self.check_exact("BREAKS", lambda count: shader(f"rep i0\n{step * count}endrep\n"))

    def test_values(self) -> None:
        self.check_by_bisection(
            "VALUES", lambda count: repeated_by_calls("nrm r0, -r0.yzwx\n", count), 0, 800000
        )

    def test_effect_size(self) -> None:
        small = binary.effect(b"Main", [])
        self.check_exact("EFFECT_SIZE", lambda size: small.ljust(size, b"\0"))

    def test_effect_expansion(self) -> None:
        array = words(binary.FLOAT, binary.VECTOR, 0, 0, 1024, 4, 1)
        self.check_by_bisection(
            "EFFECT_EXPANSION",
            lambda count: binary.effect_of_parameters(array, bytes(16 * 1024), count),
            0,
            4096,
        )

    def test_effect_nesting(self) -> None:
        outer = words(binary.VOID, binary.STRUCT, 0, 0, 0, 1)
        inner = words(binary.FLOAT, binary.SCALAR, 0, 0, 0, 1, 1)
        self.check_exact(
            "EFFECT_NESTING",
            lambda depth: binary.effect_of_parameters(outer * depth + inner, words(0)),
        )

    def test_effect_registers(self) -> None:
        vertex, pixel = self.assemble(VERTEX_SHADER), self.assemble(PIXEL_SHADER)

        def build(count: int) -> bytes:
            preshader = binary.comment(b"PRES", binary.literal_preshader(1, count - 1))
            only = binary.Pass(b"Only", binary.with_comment(vertex, preshader), pixel)
            return binary.effect(b"Main", [only])

        self.check_exact("EFFECT_REGISTERS", build)


if __name__ == "__main__":
    unittest.main()

"""Builds the small constant tables and effects that the tests of the command read."""

import struct
from typing import NamedTuple, Sequence

END_TOKEN = 0xFFFF
SCALAR, VECTOR, OBJECT, STRUCT = 0, 1, 4, 5
VOID, INT, FLOAT, STRING, TEXTURE, SAMPLER, PIXEL_SHADER, VERTEX_SHADER = 0, 2, 3, 4, 5, 10, 15, 16
FLOAT_REGISTERS = 2

# An effect's own numbers for states.
Z_ENABLE_STATE, FOG_START_STATE = 0x00, 0x12
VERTEX_SHADER_STATE, PIXEL_SHADER_STATE, TEXTURE_STATE = 0x92, 0x93, 0xA4


def words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}I", *values)


def floats(*values: float) -> bytes:
    return struct.pack(f"<{len(values)}f", *values)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def sized(data: bytes) -> bytes:
    return words(len(data)) + padded(data)


def comment(tag: bytes, data: bytes) -> bytes:
    return words(0xFFFE | (len(data) // 4 + 1) << 16) + tag + data


def with_comment(bytecode: bytes, block: bytes) -> bytes:
    return bytecode[:4] + block + bytecode[4:]


class Pool:
    """Data that is referred to by its offset."""

    def __init__(self, reserved: int) -> None:
        self.data = bytes(reserved)

    def add(self, data: bytes) -> int:
        offset = len(self.data)
        self.data += padded(data)
        return offset


def constant_table(name: bytes, default: Sequence[float] = (0, 0, 0, 0)) -> bytes:
    """Names c3, as `struct { float4 member; } NAME[1]`."""
    header_size = 28
    pool = Pool(header_size)
    vector = pool.add(struct.pack("<6HI", VECTOR, FLOAT, 1, 4, 1, 0, 0))
    members = pool.add(words(pool.add(b"member\0"), vector))
    outer = pool.add(struct.pack("<6HI", STRUCT, VOID, 1, 4, 1, 1, members))
    fields = (pool.add(name + b"\0"), FLOAT_REGISTERS, 3, 1, 0, outer, pool.add(floats(*default)))
    constants = pool.add(struct.pack("<I4H2I", *fields))
    creator, target = pool.add(b"maker\0"), pool.add(b"ps_2_0\0")
    header = words(header_size, creator, 0xFFFF0200, 1, constants, 0, target)
    return comment(b"CTAB", header + pool.data[header_size:])


def literal_preshader(value: float, register: int = 0) -> bytes:
    """mov oc<REGISTER>.x, VALUE"""
    version = 0x46580201
    no_inputs = comment(b"CTAB", words(28, 28, version, 0, 0, 0, 28, 0))
    literals = comment(b"CLIT", words(4) + struct.pack("<4d", value, 0, 0, 0))
    code = comment(b"FXLC", words(1, 0x10000001, 1, 0, 1, 0, 0, 4, 4 * register))
    return words(version) + no_inputs + literals + code + words(END_TOKEN)


class Pass(NamedTuple):
    name: bytes
    vertex_shader: bytes
    pixel_shader: bytes


def effect(technique: bytes, passes: Sequence[Pass]) -> bytes:
    """Has a parameter of each shape. Each pass also sets ZEnable, and FogStart by an expression."""
    pool = Pool(4)

    def text(name: bytes) -> int:
        return pool.add(sized(name + b"\0"))

    def typedef(base: int, kind: int, name: bytes, *shape: int, elements: int = 0) -> bytes:
        return words(base, kind, text(name), text(name.upper()), elements, *shape)

    def typed(definition: bytes, value: bytes) -> bytes:
        return words(pool.add(definition), pool.add(value))

    def state(number: int, definition: bytes, value: bytes) -> bytes:
        return words(number, 0) + typed(definition, value)

    def resource(place: Sequence[int], usage: int, data: bytes) -> bytes:
        return words(*place, usage) + sized(data)

    label_object, texture_object, reference_object, first_shader_object = 1, 2, 3, 4
    nowhere = 0xFFFFFFFF
    label = typed(typedef(STRING, OBJECT, b"Label"), words(label_object))
    lights = typedef(VOID, STRUCT, b"Lights", 1, elements=2) + typedef(INT, SCALAR, b"Kind", 1, 1)
    texture_state = state(TEXTURE_STATE, typedef(TEXTURE, OBJECT, b""), words(reference_object))
    parameters = [
        typed(typedef(FLOAT, VECTOR, b"Tint", 2, 1), floats(0.5, 2)) + words(1, 1) + label,
        typed(lights, words(7, 8)) + words(0, 0),
        typed(typedef(TEXTURE, OBJECT, b"Map"), words(texture_object)) + words(0, 0),
        typed(typedef(SAMPLER, OBJECT, b"Reader"), words(1) + texture_state) + words(0, 0),
    ]
    resources = [resource((nowhere, 3, 0, 0), 1, b"Map\0")]

    body = words(text(technique), 0, len(passes))
    for index, (name, vertex_shader, pixel_shader) in enumerate(passes):
        number = first_shader_object + 2 * index
        body += words(text(name), 0, 4)
        body += state(VERTEX_SHADER_STATE, typedef(VERTEX_SHADER, OBJECT, b""), words(number))
        body += state(PIXEL_SHADER_STATE, typedef(PIXEL_SHADER, OBJECT, b""), words(number + 1))
        body += state(Z_ENABLE_STATE, typedef(INT, SCALAR, b"", 1, 1), words(1))
        body += state(FOG_START_STATE, typedef(FLOAT, SCALAR, b"", 1, 1), floats(0))
        for place, data in ((0, vertex_shader), (1, pixel_shader), (3, literal_preshader(2.5))):
            resources.append(resource((0, index, nowhere, place), 0, data))

    counts = words(len(parameters), 1, 0, first_shader_object + 2 * len(passes))
    objects = words(1, len(resources), label_object) + sized(b"a tint\0") + b"".join(resources)
    header = words(0xFEFF0901, len(pool.data))
    return b"".join((header, pool.data, counts, *parameters, body, objects))


def effect_of_parameters(definition: bytes, value: bytes, count: int = 1) -> bytes:
    """Has no technique. All its parameters share one type and one value, and have no name."""
    pool = Pool(4)
    parameter = words(pool.add(definition), pool.add(value), 0, 0)
    header = words(0xFEFF0901, len(pool.data))
    return header + pool.data + words(count, 0, 0, 1) + parameter * count + words(0, 0)

#include "bench/generate.h"

#include "bench/common.h"
#include "support/random.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *const shape_names[SHAPE_COUNT] = {"Straight code", "Branches", "Loops and calls"};

enum {
    TEMP_COUNT = 8,
    CONSTANT_COUNT = 200,
    BRANCH_BLOCK_LENGTH = 20,
    LOOP_BLOCK_LENGTH = 50,
    SUBROUTINE_LENGTH = 22,
    LEAF_LENGTH = 5,
};

struct generator {
    FILE *text;
    struct random random;
    uint32_t written;
};

static PRINTF_LIKE(2) void write_instruction(struct generator *generator, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(generator->text, format, arguments);
    va_end(arguments);
    fputc('\n', generator->text);
    generator->written++;
}

static uint32_t pick(struct generator *generator, size_t limit)
{
    return random_below(&generator->random, (uint32_t)limit);
}

static uint32_t pick_other_temp(struct generator *generator, uint32_t temp)
{
    return (temp + 1 + pick(generator, TEMP_COUNT - 1)) % TEMP_COUNT;
}

static void write_arithmetic(struct generator *generator, uint32_t count)
{
    static const char *const binary[] = {"add", "mul", "min", "max", "dp4"};
    static const char *const masks[] = {"", "", "", ".xyz", ".xy", ".zw", ".x", ".w"};
    static const char *const swizzles[] = {"", "", "", ".x", ".w", ".yzxw", ".wzyx"};

    for (uint32_t i = 0; i < count; i++) {
        uint32_t target = pick(generator, TEMP_COUNT);
        uint32_t other = pick_other_temp(generator, target);
        const char *mask = masks[pick(generator, LENGTH(masks))];
        const char *swizzle = swizzles[pick(generator, LENGTH(swizzles))];
        if (random_chance(&generator->random, 40)) {
            write_instruction(generator, "mad r%u%s, r%u%s, c%u, r%u", target, mask, other, swizzle,
                              pick(generator, CONSTANT_COUNT), target);
        } else {
            write_instruction(generator, "%s r%u%s, r%u, r%u%s",
                              binary[pick(generator, LENGTH(binary))], target, mask, target, other,
                              swizzle);
        }
    }
}

/* Writes `mnemonic` with a comparison that only the running shader can decide. */
static void write_test(struct generator *generator, const char *mnemonic)
{
    uint32_t left = pick(generator, TEMP_COUNT);
    write_instruction(generator, "%s r%u.x, r%u.y", mnemonic, left,
                      pick_other_temp(generator, left));
}

static void write_branch_block(struct generator *generator)
{
    write_test(generator, "if_lt");
    write_arithmetic(generator, 2);
    write_test(generator, "if_ge");
    write_arithmetic(generator, 2);
    write_instruction(generator, "else");
    write_arithmetic(generator, 2);
    write_instruction(generator, "endif");
    write_instruction(generator, "else");
    write_arithmetic(generator, 2);
    write_test(generator, "if_gt");
    write_arithmetic(generator, 2);
    write_instruction(generator, "endif");
    write_instruction(generator, "endif");
    write_arithmetic(generator, 2);
}

/* Three loops deep with its subroutine's, and two calls deep with the leaf. */
static void write_loop_block(struct generator *generator, uint32_t label)
{
    write_instruction(generator, "loop aL, i%u", pick(generator, 16));
    write_arithmetic(generator, 10);
    write_instruction(generator, "add r0, r0, c%u[aL]", pick(generator, CONSTANT_COUNT));
    write_instruction(generator, "rep i%u", pick(generator, 16));
    write_arithmetic(generator, 10);
    write_test(generator, "break_gt");
    write_instruction(generator, "call l%u", label);
    write_arithmetic(generator, 8);
    write_instruction(generator, "endrep");
    write_arithmetic(generator, 8);
    write_instruction(generator, "endloop");
    write_arithmetic(generator, 7);
}

static void write_subroutine(struct generator *generator, uint32_t label, uint32_t leaf_label)
{
    write_instruction(generator, "label l%u", label);
    write_arithmetic(generator, 6);
    write_instruction(generator, "rep i%u", pick(generator, 16));
    write_arithmetic(generator, 6);
    write_instruction(generator, "call l%u", leaf_label);
    write_instruction(generator, "endrep");
    write_arithmetic(generator, 5);
    write_instruction(generator, "ret");
}

static void write_leaf(struct generator *generator, uint32_t label)
{
    write_instruction(generator, "label l%u", label);
    write_arithmetic(generator, LEAF_LENGTH - 2);
    write_instruction(generator, "ret");
}

static void write_prologue(struct generator *generator)
{
    fputs("vs_3_0\ndcl_position v0\ndcl_position o0\n", generator->text);
    for (uint32_t temp = 0; temp < TEMP_COUNT; temp++)
        write_instruction(generator, "mul r%u, v0, c%u", temp, temp);
}

static void write_epilogue(struct generator *generator)
{
    for (uint32_t temp = 1; temp < TEMP_COUNT; temp++)
        write_instruction(generator, "add r0, r0, r%u", temp);
    write_instruction(generator, "mov o0, r0");
}

static void write_branches(struct generator *generator, uint32_t length)
{
    for (uint32_t i = 0; i < length / BRANCH_BLOCK_LENGTH; i++)
        write_branch_block(generator);
    write_arithmetic(generator, length % BRANCH_BLOCK_LENGTH);
    write_epilogue(generator);
}

static void write_loops_and_calls(struct generator *generator, uint32_t length)
{
    uint32_t room = length - 1 - LEAF_LENGTH;
    uint32_t block_count = room / (LOOP_BLOCK_LENGTH + SUBROUTINE_LENGTH);
    for (uint32_t label = 0; label < block_count; label++)
        write_loop_block(generator, label);
    write_arithmetic(generator, room % (LOOP_BLOCK_LENGTH + SUBROUTINE_LENGTH));
    write_epilogue(generator);
    write_instruction(generator, "ret");

    for (uint32_t label = 0; label < block_count; label++)
        write_subroutine(generator, label, block_count);
    write_leaf(generator, block_count);
}

void generate_shader(struct input_list *list, enum shape shape, uint32_t instruction_count,
                     uint64_t seed)
{
    char *text = NULL;
    size_t size = 0;
    struct generator generator = {allocated(open_memstream(&text, &size)), {seed}, 0};

    uint32_t length = instruction_count - 2 * TEMP_COUNT;
    write_prologue(&generator);
    if (shape == SHAPE_BRANCHES) {
        write_branches(&generator, length);
    } else if (shape == SHAPE_LOOPS_AND_CALLS) {
        write_loops_and_calls(&generator, length);
    } else {
        write_arithmetic(&generator, length);
        write_epilogue(&generator);
    }

    if (fclose(generator.text) != 0 || generator.written != instruction_count ||
        !input_list_add_assembly(list, shape_names[shape], text, size))
        die("cannot generate \"%s\" of %u instructions", shape_names[shape], instruction_count);
    free(text);
}

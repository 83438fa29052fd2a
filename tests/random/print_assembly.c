#include "random/print.h"

#include <string.h>

static const char lane_names[] = "xyzw";

static void print_location(FILE *out, const struct profile *profile, const struct location *at)
{
    static const char *const prefixes[FILE_COUNT] = {
        [TEMPORARY] = "r", [INPUT] = "v",   [TEXTURE] = "t",   [CONSTANT] = "c",
        [OUTPUT] = "o",    [ADDRESS] = "a", [PREDICATE] = "p", [INTEGER] = "i",
        [BOOLEAN] = "b",   [SAMPLER] = "s", [SUBROUTINE] = "l"};
    static const char *const whole_names[FILE_COUNT] = {
        [PIXEL_POSITION] = "vPos", [DEPTH] = "oDepth", [LOOP_COUNTER] = "aL"};

    if (whole_names[at->file])
        fputs(whole_names[at->file], out);
    else if (at->file == OUTPUT && is_color_output(profile, at->index))
        fputs("oD0", out);
    else if (at->file == OUTPUT && (profile->is_pixel || profile->version < 30))
        fprintf(out, "o%c%u", profile->is_pixel ? 'C' : 'T', at->index);
    else
        fprintf(out, "%s%u", prefixes[at->file], at->index);

    if (at->indexed_by == ADDRESS)
        fprintf(out, "[a0.%c]", lane_names[at->address_lane]);
    else if (at->indexed_by == LOOP_COUNTER)
        fputs("[aL]", out);
}

static void print_source(FILE *out, const struct profile *profile, const struct source *source)
{
    static const char *const suffixes[] = {
        [PLAIN] = "",      [ABSOLUTE] = "_abs", [BIAS] = "_bias",      [SIGNED_SCALE] = "_bx2",
        [TIMES_2] = "_x2", [INVERT] = "",       [DIVIDE_BY_Z] = "_dz", [DIVIDE_BY_W] = "_dw"};

    if (source->negate)
        fputc(source->at.file == PREDICATE ? '!' : '-', out);
    if (source->modifier == INVERT)
        fputs("1-", out);
    /* The modifier stands between the register and its index. */
    struct location base = {.file = source->at.file, .index = source->at.index};
    bool splits = source->modifier == ABSOLUTE && source->at.indexed_by == LOOP_COUNTER;
    print_location(out, profile, splits ? &base : &source->at);
    fprintf(out, "%s%s", suffixes[source->modifier], splits ? "[aL]" : "");

    char swizzle[5] = "";
    for (uint32_t lane = 0; lane < 4; lane++)
        swizzle[lane] = lane_names[source->swizzle[lane]];
    for (uint32_t last = 3; last > 0 && swizzle[last] == swizzle[last - 1]; last--)
        swizzle[last] = '\0';
    if (strcmp(swizzle, lane_names) != 0)
        fprintf(out, ".%s", swizzle);
}

static void print_mnemonic(FILE *out, const struct instruction *instruction)
{
    static const char *const comparisons[] = {"", "_gt", "_eq", "_ge", "_lt", "_ne", "_le"};
    static const char *const shifts[] = {"_d8", "_d4", "_d2", "", "_x2", "_x4", "_x8"};
    fprintf(out, "%s%s%s%s%s%s", instruction->coissued ? "+" : "",
            operation_names[instruction->operation], comparisons[instruction->comparison],
            shifts[instruction->shift + 3], instruction->saturate ? "_sat" : "",
            instruction->partial_precision ? "_pp" : "");
}

static void print_instruction(FILE *out, const struct profile *profile,
                              const struct instruction *instruction)
{
    if (instruction->predicate.at.file != NO_FILE) {
        fputc('(', out);
        print_source(out, profile, &instruction->predicate);
        fputs(") ", out);
    }
    print_mnemonic(out, instruction);

    const char *separator = " ";
    if (instruction->destination.file != NO_FILE) {
        fputs(separator, out);
        separator = ", ";
        print_location(out, profile, &instruction->destination);
        if (instruction->mask != XYZW)
            fputc('.', out);
        for (uint32_t lane = 0; lane < 4 && instruction->mask != XYZW; lane++) {
            if (has_bit(instruction->mask, lane))
                fputc(lane_names[lane], out);
        }
    }
    for (uint32_t i = 0; i < MAX_SOURCES && instruction->sources[i].at.file != NO_FILE; i++) {
        fputs(separator, out);
        separator = ", ";
        print_source(out, profile, &instruction->sources[i]);
    }
    fputc('\n', out);
}

static void print_declarations(FILE *out, const struct program *program)
{
    static const char *const types[] = {
        [TEXTURE_2D] = "2d", [TEXTURE_CUBE] = "cube", [TEXTURE_VOLUME] = "volume"};
    const struct profile *profile = program->profile;
    if (is_ps_1_x(profile))
        return;

    bool has_semantics = !profile->is_pixel || profile->version >= 30;
    for (uint32_t i = 0; i < TEXCOORDS; i++) {
        if (has_semantics)
            fprintf(out, "dcl_texcoord%u v%u\n", i, i);
        else
            fprintf(out, "dcl t%u\n", i);
    }
    if (!has_semantics)
        fputs("dcl v0\ndcl v1\n", out);
    else
        fputs(profile->is_pixel ? "dcl vPos.xy\n" : "dcl_position v4\n", out);

    if (!profile->is_pixel && profile->version >= 30) {
        for (uint32_t i = 0; i < OUTPUTS; i++)
            fprintf(out, "dcl_texcoord%u o%u\n", i, i);
        fputs("dcl_position o4\n", out);
    }
    for (uint32_t i = 0; i < STAGES; i++) {
        if (program->stages[i].type != NO_TEXTURE)
            fprintf(out, "dcl_%s s%u\n", types[program->stages[i].type], i);
    }
}

static void print_definitions(FILE *out, const struct program *program)
{
    const struct constants *values = &program->definitions;
    for (uint32_t i = 0; i < MAX_REGISTERS; i++) {
        const float *lanes = values->floats[i];
        if (has_bit(program->defined[CONSTANT], i))
            fprintf(out, "def c%u, %.9g, %.9g, %.9g, %.9g\n", i, lanes[0], lanes[1], lanes[2],
                    lanes[3]);
    }
    for (uint32_t i = 0; i < FLOW_CONSTANTS; i++) {
        const struct loop_control *loop = &values->integers[i];
        if (has_bit(program->defined[INTEGER], i))
            fprintf(out, "defi i%u, %d, %d, %d, 0\n", i, loop->count, loop->start, loop->step);
        if (has_bit(program->defined[BOOLEAN], i))
            fprintf(out, "defb b%u, %s\n", i, values->booleans[i] ? "true" : "false");
    }
}

void print_assembly(FILE *out, const struct program *program)
{
    const struct profile *profile = program->profile;
    fprintf(out, "%s\n", profile->name);
    print_declarations(out, program);
    print_definitions(out, program);
    if (!profile->is_pixel)
        fprintf(out, "mov %s, v4\n", profile->version >= 30 ? "o4" : "oPos");

    int32_t depth = 0;
    for (uint32_t at = 0; at < program->length; at++) {
        enum operation operation = program->instructions[at].operation;
        depth -= operation == ELSE || closes_block(operation);
        fprintf(out, "%*s", 2 * depth, "");
        depth += operation == ELSE || opens_block(operation);
        print_instruction(out, profile, &program->instructions[at]);
    }
}

/* Each vertex is drawn as a point on a pixel of its own, so nothing is interpolated. */
#include "random/print.h"
#include "random/probes.h"

static void print_floats(FILE *out, const float values[4])
{
    fprintf(out, "%.9g %.9g %.9g %.9g", values[0], values[1], values[2], values[3]);
}

static void print_shaders(FILE *out, const struct program *program)
{
    const struct profile *profile = program->profile;
    fprintf(out, "[%s shader]\n", profile->is_pixel ? "pixel" : "vertex");
    print_assembly(out, program);
    if (profile->is_pixel)
        return;
    fputs("\n[pixel shader]\n", out);
    if (profile->version >= 30)
        fputs("ps_3_0\n"
              "dcl_texcoord0 v0\ndcl_texcoord1 v1\ndcl_texcoord2 v2\ndcl_texcoord3 v3\n"
              "mov oC0, v0\nmov oC1, v1\nmov oC2, v2\nmov oC3, v3\n",
              out);
    else
        fputs("ps_2_0\n"
              "dcl t0\ndcl t1\ndcl t2\ndcl v0\n"
              "mov oC0, t0\nmov oC1, t1\nmov oC2, t2\nmov oC3, v0\n",
              out);
}

static void print_texture(FILE *out, const struct program *program, uint32_t index)
{
    const struct stage *stage = &program->stages[index];
    uint32_t texels = 6;
    fprintf(out, "\n[texture %s%u]\n", program->profile->is_pixel ? "" : "v", index);
    if (stage->type == TEXTURE_2D) {
        fprintf(out, "size %d %d\n", EDGE_2D, EDGE_2D);
        texels = EDGE_2D * EDGE_2D;
    } else if (stage->type == TEXTURE_VOLUME) {
        fprintf(out, "type volume\nsize %d %d %d\n", EDGE_VOLUME, EDGE_VOLUME, EDGE_VOLUME);
        texels = EDGE_VOLUME * EDGE_VOLUME * EDGE_VOLUME;
    } else {
        fputs("type cube\n", out);
    }
    for (uint32_t i = 0; i < texels; i++) {
        print_floats(out, stage->texels[i]);
        fputs(i % 2 ? "\n" : "   ", out);
    }
}

static void print_vertices(FILE *out, const struct program *program)
{
    bool has_colors = program->profile->is_pixel && program->profile->version < 30;
    fprintf(out, "\n[vertices]\nposition:2 texcoord0:4 texcoord1:4 texcoord2:4 texcoord3:4%s\n",
            has_colors ? " color0:4 color1:4" : "");
    for (uint32_t point = 0; point < POINTS; point++) {
        if (has_bit(program->skipped_points, point))
            continue;
        /* A quarter of a pixel off its centre keeps a point clear of the clip volume's edge. */
        uint32_t row = point / TARGET_WIDTH;
        fprintf(out, "%g %g", (point % TARGET_WIDTH + 0.25) * 2 / TARGET_WIDTH - 1,
                1 - (row + 0.25) * 2 / TARGET_HEIGHT);
        const struct vertex *vertex = &program->vertices[point];
        for (uint32_t i = 0; i < (has_colors ? TEXCOORDS + COLORS : TEXCOORDS); i++) {
            fputs("   ", out);
            print_floats(out, i < TEXCOORDS ? vertex->texcoords[i] : vertex->colors[i - TEXCOORDS]);
        }
        fputc('\n', out);
    }
}

static bool writes_depth(const struct program *program)
{
    for (uint32_t at = 0; at < program->length; at++) {
        const struct instruction *instruction = &program->instructions[at];
        if (instruction->destination.file == DEPTH || instruction->operation == TEXDEPTH ||
            instruction->operation == TEXM3X2DEPTH)
            return true;
    }
    return false;
}

static void print_state(FILE *out, const struct program *program)
{
    fprintf(out, "target %d %d %u\n", TARGET_WIDTH, TARGET_HEIGHT, output_count(program->profile));
    if (writes_depth(program))
        fprintf(out, "renderstate ZENABLE TRUE\nclear 0x00000000 %g\n", DEPTH_LIMIT);
    for (uint32_t i = 0; i < STAGES; i++) {
        const struct stage *stage = &program->stages[i];
        if (stage->projected)
            fprintf(out, "stagestate %u TEXTURETRANSFORMFLAGS COUNT4|PROJECTED\n", i);
        if (!stage->bumps)
            continue;
        for (uint32_t cell = 0; cell < 4; cell++)
            fprintf(out, "stagestate %u BUMPENVMAT%u%u %.9g\n", i, cell / 2, cell % 2,
                    stage->bump_matrix[cell / 2][cell % 2]);
        fprintf(out, "stagestate %u BUMPENVLSCALE %.9g\n", i, stage->luminance_scale);
        fprintf(out, "stagestate %u BUMPENVLOFFSET %.9g\n", i, stage->luminance_offset);
    }
}

/* Sets the constants that differ from those which the test has set so far. */
static void print_constants(FILE *out, const struct profile *profile, const struct constants *old,
                            const struct constants *wanted)
{
    const char *stage = profile->is_pixel ? "ps" : "vs";
    for (uint32_t i = 0; i < MAX_REGISTERS; i++) {
        const float *a = old->floats[i];
        const float *b = wanted->floats[i];
        if (a[0] == b[0] && a[1] == b[1] && a[2] == b[2] && a[3] == b[3])
            continue;
        fprintf(out, "%s c%u ", stage, i);
        print_floats(out, b);
        fputc('\n', out);
    }
    for (uint32_t i = 0; i < FLOW_CONSTANTS; i++) {
        const struct loop_control *a = &old->integers[i];
        const struct loop_control *b = &wanted->integers[i];
        if (a->count != b->count || a->start != b->start || a->step != b->step)
            fprintf(out, "%s i%u %d %d %d 0\n", stage, i, b->count, b->start, b->step);
        if (old->booleans[i] != wanted->booleans[i])
            fprintf(out, "%s b%u %s\n", stage, i, wanted->booleans[i] ? "true" : "false");
    }
}

static void print_probe(FILE *out, uint32_t target, uint32_t point, const struct vector *value,
                        uint32_t mask, double tolerance)
{
    fprintf(out, "probe target %u %u %u", target, point % TARGET_WIDTH, point / TARGET_WIDTH);
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (has_bit(mask, lane))
            fprintf(out, " %.9g", (value->lanes[lane].low + value->lanes[lane].high) / 2);
        else
            fputs(" *", out);
    }
    fprintf(out, " within %.4g\n", tolerance);
}

/* The exact lanes share a probe; each other lane has its own tolerance. Returns the count. */
static uint32_t print_probes(FILE *out, uint32_t target, uint32_t point, const struct vector *value)
{
    uint32_t count = 0;
    uint32_t exact = 0;
    for (uint32_t lane = 0; lane < 4; lane++) {
        struct range range = value->lanes[lane];
        if (is_exact(range)) {
            exact |= 1U << lane;
        } else if (is_probed(range)) {
            print_probe(out, target, point, value, 1U << lane, probe_tolerance(range));
            count++;
        }
    }
    if (exact)
        print_probe(out, target, point, value, exact, 0);
    return count + (exact != 0);
}

static uint32_t print_draw(FILE *out, const struct program *program, uint32_t mode,
                           const struct pixel pixels[POINTS])
{
    uint32_t probes = 0;
    fprintf(out, "option float %s\ndraw points\n", mode ? "strict" : "fast");
    for (uint32_t point = 0; point < POINTS; point++) {
        if (has_bit(program->skipped_points, point))
            continue;
        for (uint32_t target = 0; target < output_count(program->profile); target++)
            probes += print_probes(out, target, point, &pixels[point].targets[target]);
    }
    return probes;
}

uint32_t print_test(FILE *out, const struct program *program, const struct expectation *expectation)
{
    print_shaders(out, program);
    for (uint32_t i = 0; i < STAGES; i++) {
        if (program->stages[i].bound)
            print_texture(out, program, i);
    }
    print_vertices(out, program);
    fputs("\n[test]\n", out);
    print_state(out, program);

    static const struct constants unset;
    const struct constants *current = &unset;
    uint32_t probes = 0;
    for (uint32_t mode = 0; mode < FLOAT_MODES; mode++) {
        for (uint32_t draw = 0; draw < draw_count(mode); draw++) {
            if (has_bit(program->skipped_modes, mode) || has_bit(program->skipped_draws, draw))
                continue;
            print_constants(out, program->profile, current, &program->application[draw]);
            current = &program->application[draw];
            probes += print_draw(out, program, mode, expectation->pixels[mode][draw]);
        }
    }
    return probes;
}

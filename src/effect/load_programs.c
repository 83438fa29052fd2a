/* Reads shaders and preshaders. A preshader is laid out as a shader with nothing but comments. */
#include "bytecode/tokens.h"
#include "effect/loader.h"
#include "effect/preshader.h"

bool expect_programs(struct loader *loader, uint32_t count)
{
    dx9spv_effect *effect = &loader->effect->view;
    effect->shaders = loader_allocate(loader, count, sizeof(void *));
    effect->preshaders = effect->shaders ? loader_allocate(loader, count, sizeof(void *)) : NULL;
    return effect->preshaders != NULL;
}

static struct span *comment_named(struct comments *comments, const uint8_t *fourcc)
{
    if (memcmp(fourcc, "CTAB", WORD_SIZE) == 0)
        return &comments->constant_table;
    if (memcmp(fourcc, "PRES", WORD_SIZE) == 0)
        return &comments->preshader;
    if (memcmp(fourcc, "CLIT", WORD_SIZE) == 0)
        return &comments->literals;
    return memcmp(fourcc, "FXLC", WORD_SIZE) == 0 ? &comments->code : NULL;
}

struct comments find_leading_comments(struct span program)
{
    struct comments comments = {0};
    const size_t token_count = span_size(program) / WORD_SIZE;
    for (uint32_t at = 1; at < token_count && is_comment(word_at(program.at, at));) {
        const uint32_t length = comment_length(word_at(program.at, at++));
        if (length > token_count - at)
            break;
        const uint8_t *fourcc = program.at + (size_t)at * WORD_SIZE;
        struct span *found = length ? comment_named(&comments, fourcc) : NULL;
        if (found && !found->at)
            *found = (struct span){fourcc + WORD_SIZE, fourcc + (size_t)length * WORD_SIZE};
        at += length;
    }
    return comments;
}

bool is_empty_preshader(struct span program)
{
    return span_size(find_leading_comments(program).code) == 0;
}

/* A broken table is only a warning, and leaves `*table` NULL. */
static bool load_constant_table(struct loader *loader, struct span payload,
                                const dx9spv_constant_table **table)
{
    enum { GROWTH_WHEN_PARSED = 4 };
    if (!payload.at)
        return true;
    uint32_t expansion;
    *table = constant_table_parse_in_place(
        &loader->shared->arena, payload.at, (uint32_t)span_size(payload),
        offset_of(loader, payload.at), loader->diagnostics, &expansion);
    return loader_may_go_on(loader) &&
           loader_charge(loader, (uint64_t)expansion * GROWTH_WHEN_PARSED);
}

static bool load_literals(struct loader *loader, struct span payload, struct preshader *preshader)
{
    if (span_size(payload) == 0)
        return true;
    const uint8_t *count = loader_take(loader, &payload, 1, "a preshader's literals");
    if (!count || !loader_expect(loader, payload, load_word(count), 2, "a preshader's literals"))
        return false;
    preshader->literal_count = load_word(count);
    preshader->literals = payload.at;
    return true;
}

static bool reads_missing_literal(const struct preshader *preshader,
                                  const struct preshader_instruction *instruction)
{
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        const struct preshader_place place = instruction->sources[i].place;
        if (place.table == TABLE_LITERAL &&
            (uint64_t)place.offset + source_lane_count(instruction, i) > preshader->literal_count)
            return true;
    }
    return false;
}

static bool load_code(struct loader *loader, struct span payload, struct preshader *preshader)
{
    const uint8_t *count = loader_take(loader, &payload, 1, "a preshader's instructions");
    if (!count)
        return false;
    preshader->view.instruction_count = load_word(count);
    preshader->code = payload.at;
    const uint8_t *noise = NULL;
    for (uint32_t i = 0; i < preshader->view.instruction_count; i++) {
        struct preshader_instruction instruction;
        loader->position = payload.at;
        const char *fault = preshader_decode(&payload.at, payload.end, &instruction);
        if (!fault && reads_missing_literal(preshader, &instruction))
            fault = "reads past its literals";
        if (fault)
            return report_error(loader->diagnostics, place_of(loader, loader->position),
                                "a preshader instruction %s", fault);
        const dx9spv_register_range written = written_registers(&instruction);
        if (!loader_reserve_registers(loader,
                                      &preshader->extents[instruction.destination.place.table],
                                      written.first, written.count))
            return false;
        if (instruction.opcode == PRESHADER_NOISE && !noise)
            noise = loader->position;
    }
    preshader->code_end = payload.at;
    if (noise)
        report_warning(loader->diagnostics, place_of(loader, noise),
                       "a preshader uses noise, whose values here differ from D3DX's");
    return true;
}

struct preshader *load_preshader(struct loader *loader, struct span program)
{
    const struct comments comments = find_leading_comments(program);
    if (!comments.code.at) {
        loader_damage(loader, program.at, "expected a preshader, with an FXLC comment");
        return NULL;
    }
    struct preshader *preshader = loader_allocate(loader, 1, sizeof(*preshader));
    if (!preshader)
        return NULL;
    dx9spv_effect *effect = &loader->effect->view;
    const dx9spv_preshader **list = writable(effect->preshaders);
    preshader->view.offset = offset_of(loader, program.at);
    preshader->view.index = effect->preshader_count;
    list[effect->preshader_count++] = &preshader->view;
    for (enum preshader_table table = TABLE_FLOAT_OUT; table <= TABLE_INT_OUT; table++)
        preshader->extents[table].first =
            DX9SPV_MAX_EFFECT_REGISTERS; /* the first write lowers it */
    return load_constant_table(loader, comments.constant_table, &preshader->constant_table) &&
                   load_literals(loader, comments.literals, preshader) &&
                   load_code(loader, comments.code, preshader)
               ? preshader
               : NULL;
}

struct shader *load_shader(struct loader *loader, struct span bytecode,
                           const struct comments *comments)
{
    if (!loader_expect(loader, bytecode, 1, 1, "a version"))
        return NULL;
    const uint32_t kind = load_word(bytecode.at) & VERSION_PIXEL;
    if (kind != VERSION_VERTEX && kind != VERSION_PIXEL) {
        report_error(loader->diagnostics, place_of(loader, bytecode.at),
                     "expected a shader, but 0x%08x is no shader's version",
                     load_word(bytecode.at));
        return NULL;
    }
    struct shader *shader = loader_allocate(loader, 1, sizeof(*shader));
    if (!shader)
        return NULL;
    dx9spv_effect *effect = &loader->effect->view;
    const dx9spv_effect_shader **list = writable(effect->shaders);
    shader->view = (dx9spv_effect_shader){
        .index = effect->shader_count,
        .stage = kind == VERSION_PIXEL ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX,
        .bytecode = bytecode.at,
        .size = span_size(bytecode),
        .offset = offset_of(loader, bytecode.at),
    };
    list[effect->shader_count++] = &shader->view;
    if (!load_constant_table(loader, comments->constant_table, &shader->view.constant_table))
        return NULL;
    if (is_empty_preshader(comments->preshader))
        return shader;
    shader->view.preshader = (const dx9spv_preshader *)load_preshader(loader, comments->preshader);
    return shader->view.preshader ? shader : NULL;
}

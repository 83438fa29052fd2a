/* Lays the module out: sizes its sections, writes what frames the code, and joins them. */
#include "spirv/emitter.h"
#include "spirv/spirv.h"

enum { MAX_ID_BOUND = 4194303 };

/* The most words that one thing adds to a section, and which thing that is. */
enum {
    NODE_WORDS = 13,     /* a texture's size: load, image and query */
    LINE_WORDS = 4,      /* before any node, where there is a source */
    MARK_WORDS = 3,      /* a decoration of any node, where NaNs are kept */
    SAMPLE_WORDS = 14,   /* beyond NODE_WORDS: two loads, their union, a reference and gradients */
    CONSTANT_WORDS = 7,  /* a vector of four */
    INDEX_WORDS = 4,     /* the constant that a load names its element with */
    INPUT_WORDS = 8,     /* a load and a bitcast */
    VARIABLE_WORDS = 44, /* a block of two arrays, in types or in decorations */
    LISTED_WORDS = 2,    /* an image and its sampler */
    NAME_WORDS = 2 + IR_NAME_SIZE / 4,
    FIXED_WORDS = 128, /* what a module has at most once: the header, or the value types */
    SLACK_WORDS = 16,  /* what write_from_table scribbles past its instruction */
};

/* A string has at most 65,535 characters, so a long source comes in pieces. */
enum { SOURCE_PIECE_SIZE = 65532, SOURCE_PIECE_WORDS = 2 };

static size_t name_count(const struct ir *ir)
{
    return ir->names.size / sizeof(struct ir_name);
}

static size_t live_count(const struct ir *ir, enum ir_place place)
{
    return (size_t)(ir->live_lists[place].end - ir->live_lists[place].first);
}

static void size_sections(const struct ir *ir, size_t sizes[SECTION_COUNT])
{
    const size_t entry_count = live_count(ir, IR_AT_ENTRY);
    const size_t variable_count = ir->variable_count;
    sizes[SECTION_BODY] =
        live_count(ir, IR_IN_BODY) * NODE_WORDS + (size_t)ir->sample_count * SAMPLE_WORDS;
    sizes[SECTION_ENTRY] = entry_count * NODE_WORDS + variable_count * INPUT_WORDS;
    sizes[SECTION_GLOBALS] = live_count(ir, IR_AMONG_CONSTANTS) * CONSTANT_WORDS +
                             entry_count * INDEX_WORDS + variable_count * VARIABLE_WORDS;
    sizes[SECTION_DECORATIONS] = variable_count * VARIABLE_WORDS;
    sizes[SECTION_HEADER] = variable_count * LISTED_WORDS + name_count(ir) * NAME_WORDS;
    if (ir->preserves_nan)
        sizes[SECTION_DECORATIONS] += live_count(ir, IR_IN_BODY) * MARK_WORDS;
    if (ir->source.text) {
        sizes[SECTION_BODY] += live_count(ir, IR_IN_BODY) * LINE_WORDS;
        sizes[SECTION_HEADER] +=
            ir->source.size / 4 + ir->source.size / SOURCE_PIECE_SIZE * SOURCE_PIECE_WORDS;
    }
}

/* Returns the word after the string and its NUL. */
static uint32_t *write_characters(uint32_t *words, const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    load_words(words, bytes, length / 4);
    uint32_t last = 0;
    for (size_t i = length - length % 4; i < length; i++)
        last |= (uint32_t)bytes[i] << 8 * (i % 4);
    words[length / 4] = last;
    return words + length / 4 + 1;
}

static uint32_t *write_string(uint32_t *words, const char *text)
{
    return write_characters(words, text, strlen(text));
}

/* Ends the header's instruction that began at its cursor. */
static void finish_instruction(struct emitter *emitter, SpvOp opcode, uint32_t *end)
{
    uint32_t *start = emitter->cursors[SECTION_HEADER];
    *start = opcode_word(opcode, (uint32_t)(end - start));
    emitter->cursors[SECTION_HEADER] = end;
}

static void write_extension(struct emitter *emitter, const char *name)
{
    finish_instruction(emitter, SpvOpExtension,
                       write_string(emitter->cursors[SECTION_HEADER] + 1, name));
}

static void write_capabilities(struct emitter *emitter)
{
    PUT(emitter, SECTION_HEADER, SpvOpCapability, SpvCapabilityShader);
    if (emitter->uses_builtin[IR_BUILTIN_CLIP_DISTANCE])
        PUT(emitter, SECTION_HEADER, SpvOpCapability, SpvCapabilityClipDistance);
    if (emitter->uses_image_query)
        PUT(emitter, SECTION_HEADER, SpvOpCapability, SpvCapabilityImageQuery);
    if (emitter->uses_demote)
        PUT(emitter, SECTION_HEADER, SpvOpCapability, SpvCapabilityDemoteToHelperInvocation);
    if (emitter->ir->preserves_nan)
        PUT(emitter, SECTION_HEADER, SpvOpCapability, SpvCapabilitySignedZeroInfNanPreserve);
    if (emitter->uses_demote && emitter->version < SPIRV_1_6)
        write_extension(emitter, "SPV_EXT_demote_to_helper_invocation");
    if (emitter->ir->preserves_nan && emitter->version < SPIRV_1_4)
        write_extension(emitter, "SPV_KHR_float_controls");
    if (emitter->uses_extended_set)
        PUT(emitter, SECTION_HEADER, SpvOpExtInstImport, ID_EXTENDED_SET,
            PACK_BYTES('G', 'L', 'S', 'L'), PACK_BYTES('.', 's', 't', 'd'),
            PACK_BYTES('.', '4', '5', '0'), 0);
}

static void write_entry_point(struct emitter *emitter)
{
    const struct ir *ir = emitter->ir;
    const uint32_t main_id = emitter->first_type_id + ID_MAIN;
    const SpvExecutionModel model =
        ir->is_fragment ? SpvExecutionModelFragment : SpvExecutionModelVertex;
    uint32_t *words = WRITE(emitter->cursors[SECTION_HEADER], SpvOpEntryPoint, model, main_id,
                            PACK_BYTES('m', 'a', 'i', 'n'), 0);
    memcpy(words, emitter->listed, emitter->listed_count * sizeof(*words));
    finish_instruction(emitter, SpvOpEntryPoint, words + emitter->listed_count);
    if (ir->is_fragment)
        PUT(emitter, SECTION_HEADER, SpvOpExecutionMode, main_id, SpvExecutionModeOriginUpperLeft);
    if (emitter->uses_builtin[IR_BUILTIN_DEPTH])
        PUT(emitter, SECTION_HEADER, SpvOpExecutionMode, main_id, SpvExecutionModeDepthReplacing);
    if (ir->preserves_nan)
        PUT(emitter, SECTION_HEADER, SpvOpExecutionMode, main_id,
            SpvExecutionModeSignedZeroInfNanPreserve, 32);
}

NEVER_INLINE static void write_source(struct emitter *emitter)
{
    const struct ir_source *source = &emitter->ir->source;
    const uint32_t name = emitter->first_type_id + ID_SOURCE_NAME;
    uint32_t **cursor = &emitter->cursors[SECTION_HEADER];
    finish_instruction(emitter, SpvOpString,
                       write_string(WRITE(*cursor, SpvOpString, name), "shader.asm"));
    for (size_t at = 0; at < source->size; at += SOURCE_PIECE_SIZE) {
        const size_t left = source->size - at;
        uint32_t *words =
            at ? *cursor + 1 : WRITE(*cursor, SpvOpSource, SpvSourceLanguageUnknown, 0, name);
        words = write_characters(words, source->text + at,
                                 left < SOURCE_PIECE_SIZE ? left : SOURCE_PIECE_SIZE);
        finish_instruction(emitter, at ? SpvOpSourceContinued : SpvOpSource, words);
    }
}

static void write_names(struct emitter *emitter)
{
    const struct ir *ir = emitter->ir;
    const struct ir_name *names = ir->names.data;
    for (size_t i = 0; i < name_count(ir); i++) {
        if (!ir_is_live(ir, names[i].value))
            continue;
        const struct ir_node *node = ir_node(ir, names[i].value);
        uint32_t *words = emitter->cursors[SECTION_HEADER];
        words[1] = ir_node_op(node) == IR_VARIABLE ? emitter->variables[node->literal].variable
                                                   : ir_index(names[i].value);
        load_words(words + 2, (const uint8_t *)names[i].text, IR_NAME_SIZE / 4);
        finish_instruction(emitter, SpvOpName, words + 2 + names[i].length / 4 + 1);
    }
}

static void write_header(struct emitter *emitter)
{
    const uint32_t first_words[] = {SpvMagicNumber, emitter->version, 0, emitter->next_id, 0};
    memcpy(emitter->cursors[SECTION_HEADER], first_words, sizeof(first_words));
    emitter->cursors[SECTION_HEADER] += COUNT_OF(first_words);
    write_capabilities(emitter);
    PUT(emitter, SECTION_HEADER, SpvOpMemoryModel, SpvAddressingModelLogical,
        SpvMemoryModelGLSL450);
    write_entry_point(emitter);
    if (emitter->ir->source.text)
        write_source(emitter);
    write_names(emitter);
}

ALWAYS_INLINE void write_types_of_kind(struct emitter *emitter, uint32_t kind, SpvOp opcode,
                                       uint32_t literal_count)
{
    const bool *is_used = &emitter->uses_type[type_number(kind)];
    if (!(is_used[0] | is_used[1] | is_used[2] | is_used[3]))
        return;
    const uint32_t scalar = emitter->first_type_id + type_number(kind);
    const uint32_t operands[3] = {scalar, 32, 0};
    uint32_t *words = write_instruction(emitter->cursors[SECTION_DECORATIONS], opcode, operands,
                                        1 + literal_count);
    UNROLLED
    for (uint32_t width = 2; width <= 4; width++) {
        uint32_t *end = WRITE(words, SpvOpTypeVector, scalar + width - 1, scalar, width);
        words += (end - words) * is_used[width - 1];
    }
    emitter->cursors[SECTION_DECORATIONS] = words;
}

static void write_value_types(struct emitter *emitter)
{
    const uint32_t first = emitter->first_type_id;
    PUT(emitter, SECTION_DECORATIONS, SpvOpTypeVoid, first + ID_VOID);
    PUT(emitter, SECTION_DECORATIONS, SpvOpTypeFunction, first + ID_FUNCTION_TYPE, first + ID_VOID);
    write_types_of_kind(emitter, IR_FLOAT, SpvOpTypeFloat, 1);
    write_types_of_kind(emitter, IR_INT, SpvOpTypeInt, 2);
    write_types_of_kind(emitter, IR_BOOL, SpvOpTypeBool, 0);
}

static void write_function(struct emitter *emitter)
{
    const uint32_t first = emitter->first_type_id;
    PUT(emitter, SECTION_ENTRY, SpvOpFunction, first + ID_VOID, first + ID_MAIN,
        SpvFunctionControlMaskNone, first + ID_FUNCTION_TYPE);
    PUT(emitter, SECTION_ENTRY, SpvOpLabel, IR_FIRST_BLOCK);
    if (emitter->ir->source.text)
        put_line(emitter, SECTION_ENTRY, emitter->ir->source.entry_line);
    spirv_declare_variables(emitter);
    spirv_emit_code(emitter);
    put_instruction(emitter, SECTION_BODY, SpvOpReturn, NULL, 0);
    put_instruction(emitter, SECTION_BODY, SpvOpFunctionEnd, NULL, 0);
}

dx9spv_result spirv_emit(const struct ir *ir, uint32_t version, struct buffer *memory,
                         struct spirv_output *output)
{
    size_t sizes[SECTION_COUNT];
    size_sections(ir, sizes);
    size_t total = 0;
    for (uint32_t section = 0; section < SECTION_COUNT; section++)
        total += sizes[section] + FIXED_WORDS + SLACK_WORDS;
    if (!buffer_reserve(memory, total * sizeof(uint32_t)))
        return DX9SPV_ERROR_OUT_OF_MEMORY;

    struct variable_ids variables[IR_MAX_VARIABLES];
    uint32_t listed[2 * IR_MAX_VARIABLES];
    struct emitter emitter = {
        .ir = ir,
        .version = version,
        .first_type_id = ir_count(ir),
        .next_id = ir_count(ir) + VALUE_TYPE_COUNT,
        .variables = variables,
        .listed = listed,
    };
    uint32_t *starts[SECTION_COUNT];
    for (uint32_t section = 0; section < SECTION_COUNT; section++) {
        total -= sizes[section] + FIXED_WORDS + SLACK_WORDS;
        starts[section] = emitter.cursors[section] = (uint32_t *)memory->data + total;
    }
    write_function(&emitter);
    write_value_types(&emitter);
    write_header(&emitter);
    for (uint32_t section = 0; section < SECTION_COUNT; section++)
        if ((size_t)(emitter.cursors[section] - starts[section]) > sizes[section] + FIXED_WORDS)
            return DX9SPV_ERROR_INTERNAL;
    if (emitter.next_id > MAX_ID_BOUND)
        return DX9SPV_ERROR_LIMIT;

    uint32_t *first_word = starts[SECTION_BODY];
    for (uint32_t section = SECTION_ENTRY; section < SECTION_COUNT; section++) {
        const size_t length = (size_t)(emitter.cursors[section] - starts[section]);
        first_word -= length;
        memmove(first_word, starts[section], length * sizeof(uint32_t));
    }
    *output =
        (struct spirv_output){first_word, (size_t)(emitter.cursors[SECTION_BODY] - first_word)};
    return DX9SPV_OK;
}

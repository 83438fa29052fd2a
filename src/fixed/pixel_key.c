/* Boils the texture stages down to a few formulas, with each operand in its place. */
#include "fixed/device.h"

/* A term of a recipe is one of the stage's arguments or an operand of its own, with modifiers. */
enum { IS_ARGUMENT = 0x20, IS_OPERAND = 0x40, A0 = IS_ARGUMENT, A1, A2 };

#define ALPHA_OF(term) ((term) | OPERAND_IS_ALPHA)
#define ONE_MINUS(term) ((term) | OPERAND_IS_COMPLEMENT)
#define ALPHA_IN(source) ALPHA_OF(IS_OPERAND | D3DTA_##source)

struct recipe {
    uint8_t formula;
    uint8_t terms[3];
    uint8_t doublings;
};

/* What is missing here leaves the stage's destination as it is. */
static const struct recipe recipes[D3DTOP_LERP + 1] = {
    [D3DTOP_SELECTARG1] = {FORMULA_X, {A1}, 0},
    [D3DTOP_SELECTARG2] = {FORMULA_X, {A2}, 0},
    [D3DTOP_PREMODULATE] = {FORMULA_X, {A1}, 0},
    [D3DTOP_MODULATE] = {FORMULA_PRODUCT, {A1, A2}, 0},
    [D3DTOP_MODULATE2X] = {FORMULA_PRODUCT, {A1, A2}, 1},
    [D3DTOP_MODULATE4X] = {FORMULA_PRODUCT, {A1, A2}, 2},
    [D3DTOP_ADD] = {FORMULA_SUM, {A1, A2}, 0},
    [D3DTOP_ADDSIGNED] = {FORMULA_SIGNED_SUM, {A1, A2}, 0},
    [D3DTOP_ADDSIGNED2X] = {FORMULA_SIGNED_SUM, {A1, A2}, 1},
    [D3DTOP_SUBTRACT] = {FORMULA_DIFFERENCE, {A1, A2}, 0},
    [D3DTOP_DOTPRODUCT3] = {FORMULA_DOT, {A1, A2}, 2},
    [D3DTOP_LERP] = {FORMULA_LERP, {A0, A1, A2}, 0},
    [D3DTOP_BLENDDIFFUSEALPHA] = {FORMULA_LERP, {ALPHA_IN(DIFFUSE), A1, A2}, 0},
    [D3DTOP_BLENDTEXTUREALPHA] = {FORMULA_LERP, {ALPHA_IN(TEXTURE), A1, A2}, 0},
    [D3DTOP_BLENDFACTORALPHA] = {FORMULA_LERP, {ALPHA_IN(TFACTOR), A1, A2}, 0},
    [D3DTOP_BLENDCURRENTALPHA] = {FORMULA_LERP, {ALPHA_IN(CURRENT), A1, A2}, 0},
    [D3DTOP_MULTIPLYADD] = {FORMULA_PRODUCT_SUM, {A0, A1, A2}, 0},
    [D3DTOP_ADDSMOOTH] = {FORMULA_PRODUCT_SUM, {A1, ONE_MINUS(A1), A2}, 0},
    [D3DTOP_BLENDTEXTUREALPHAPM] = {FORMULA_PRODUCT_SUM, {A1, ONE_MINUS(ALPHA_IN(TEXTURE)), A2}, 0},
    [D3DTOP_MODULATEALPHA_ADDCOLOR] = {FORMULA_PRODUCT_SUM, {A1, ALPHA_OF(A1), A2}, 0},
    [D3DTOP_MODULATECOLOR_ADDALPHA] = {FORMULA_PRODUCT_SUM, {ALPHA_OF(A1), A1, A2}, 0},
    [D3DTOP_MODULATEINVALPHA_ADDCOLOR] = {FORMULA_PRODUCT_SUM,
                                          {A1, ONE_MINUS(ALPHA_OF(A1)), A2},
                                          0},
    [D3DTOP_MODULATEINVCOLOR_ADDALPHA] = {FORMULA_PRODUCT_SUM,
                                          {ALPHA_OF(A1), ONE_MINUS(A1), A2},
                                          0},
};

/* The states of a stage's colour or alpha. */
struct channel {
    uint8_t operation;
    uint8_t arguments[3];
};

static const struct channel color_channel = {
    D3DTSS_COLOROP, {D3DTSS_COLORARG0, D3DTSS_COLORARG1, D3DTSS_COLORARG2}};
static const struct channel alpha_channel = {
    D3DTSS_ALPHAOP, {D3DTSS_ALPHAARG0, D3DTSS_ALPHAARG1, D3DTSS_ALPHAARG2}};

struct stage_reading {
    const dx9spv_fixed *fixed;
    struct fault_key *fault;
    uint32_t stage;
    bool is_bound;
    bool reads_texture;
};

static uint32_t read_operation_state(const struct stage_reading *reading, uint32_t type)
{
    const uint32_t value = reading->fixed->stage_states[reading->stage][type];
    return value >= D3DTOP_DISABLE && value <= D3DTOP_LERP
               ? value
               : replace_invalid(reading->fault, reading->stage, type, value);
}

/* Gives the fields of an operand. */
static uint32_t read_argument_state(const struct stage_reading *reading, uint32_t type)
{
    uint32_t value = reading->fixed->stage_states[reading->stage][type];
    if ((value & ~(uint32_t)(D3DTA_COMPLEMENT | D3DTA_ALPHAREPLICATE)) > D3DTA_CONSTANT)
        value = replace_invalid(reading->fault, reading->stage, type, value);
    return (value & D3DTA_SELECTMASK) | (value & D3DTA_COMPLEMENT ? OPERAND_IS_COMPLEMENT : 0) |
           (value & D3DTA_ALPHAREPLICATE ? OPERAND_IS_ALPHA : 0);
}

static bool writes_temp(const struct stage_reading *reading)
{
    const uint32_t value = reading->fixed->stage_states[reading->stage][D3DTSS_RESULTARG];
    if (value != D3DTA_CURRENT && value != D3DTA_TEMP)
        replace_invalid(reading->fault, reading->stage, D3DTSS_RESULTARG, value);
    return value == D3DTA_TEMP;
}

static bool ends_cascade(const struct stage_reading *reading, uint32_t operation)
{
    for (uint32_t i = 0; i < 3 && !reading->is_bound; i++) {
        const uint32_t term = recipes[operation].terms[i];
        if ((term & IS_ARGUMENT) &&
            (read_argument_state(reading, color_channel.arguments[term & OPERAND_SOURCE]) &
             OPERAND_SOURCE) == D3DTA_TEXTURE)
            return true;
    }
    return operation == D3DTOP_DISABLE;
}

static uint32_t operand_for(struct stage_reading *reading, const struct channel *channel,
                            uint32_t term, bool is_premodulated)
{
    uint32_t source = term & OPERAND_SOURCE;
    uint32_t modifiers = term & (OPERAND_IS_COMPLEMENT | OPERAND_IS_ALPHA);
    if (term & IS_ARGUMENT) {
        const uint32_t argument = read_argument_state(reading, channel->arguments[source]);
        source = argument & OPERAND_SOURCE;
        modifiers =
            (modifiers ^ (argument & OPERAND_IS_COMPLEMENT)) | (argument & OPERAND_IS_ALPHA);
        if (source == D3DTA_CURRENT && is_premodulated && reading->is_bound)
            source = SOURCE_PREMODULATED;
    }
    reading->reads_texture |= source == D3DTA_TEXTURE || source == SOURCE_PREMODULATED;
    return modifiers | (source == D3DTA_CURRENT && reading->stage == 0 ? D3DTA_DIFFUSE : source);
}

/* `kept` is the source that an operation with no recipe passes on. */
static uint32_t operation_word(struct stage_reading *reading, const struct channel *channel,
                               uint32_t operation, uint32_t kept, bool is_premodulated)
{
    const struct recipe *recipe = &recipes[operation];
    if (!recipe->terms[0])
        return operand_for(reading, channel, IS_OPERAND | kept, false);
    const bool is_one_lane = channel == &alpha_channel && recipe->formula != FORMULA_DOT;
    uint32_t operands[3] = {0};
    for (uint32_t i = 0; i < 3 && recipe->terms[i]; i++)
        operands[i] = operand_for(reading, channel, recipe->terms[i], is_premodulated) &
                      ~(is_one_lane ? OPERAND_IS_ALPHA : 0U);
    const bool swaps = recipe->formula >= FORMULA_PRODUCT && operands[0] > operands[1];
    return operands[swaps] | operands[!swaps] << OPERAND_BITS | operands[2] << 2 * OPERAND_BITS |
           to_field(OPERATION_FORMULA, recipe->formula) |
           to_field(OPERATION_DOUBLINGS, recipe->doublings);
}

static bool is_bump_operation(uint32_t operation)
{
    return operation == D3DTOP_BUMPENVMAP || operation == D3DTOP_BUMPENVMAPLUMINANCE;
}

struct stage_operations {
    uint32_t color;
    uint32_t alpha;
};

/* `now` has the colour's operation, and gets the alpha's. */
static struct stage_key key_of_stage(struct stage_reading *reading, struct stage_operations before,
                                     struct stage_operations *now, bool is_last)
{
    const bool is_bump = is_bump_operation(now->color);
    const bool to_temp = !is_last && !is_bump && writes_temp(reading);
    const uint32_t kept = to_temp && reading->stage > 0 ? D3DTA_TEMP : D3DTA_CURRENT;
    struct stage_key key;
    key.color = key.alpha = operation_word(reading, &color_channel, now->color, kept,
                                           before.color == D3DTOP_PREMODULATE);
    now->alpha = now->color;
    if (!is_bump && now->color != D3DTOP_DOTPRODUCT3) {
        now->alpha = read_operation_state(reading, D3DTSS_ALPHAOP);
        key.alpha = operation_word(reading, &alpha_channel, now->alpha, kept,
                                   before.alpha == D3DTOP_PREMODULATE);
    }
    key.color |= to_temp ? STAGE_WRITES_TEMP : 0;
    key.color |= reading->reads_texture && reading->is_bound ? STAGE_SAMPLES : 0;
    return key;
}

/* A bump map is sampled only for a next stage that samples. */
static void link_bump_maps(const dx9spv_fixed *fixed, struct pixel_key *key,
                           const struct stage_operations *operations, uint32_t count)
{
    for (uint32_t next = count; next-- > 1;) {
        const uint32_t operation = operations[next - 1].color;
        if (!is_bump_operation(operation) || !(key->stages[next].color & STAGE_SAMPLES))
            continue;
        key->stages[next].color |=
            STAGE_FOLLOWS_BUMP |
            (operation == D3DTOP_BUMPENVMAPLUMINANCE ? STAGE_FOLLOWS_LUMINANCE : 0);
        key->stages[next - 1].color |= fixed->bound_textures >> (next - 1) & 1 ? STAGE_SAMPLES : 0;
    }
}

static struct stage_reading begin_reading(const dx9spv_fixed *fixed, struct fault_key *fault,
                                          uint32_t stage)
{
    return (struct stage_reading){fixed, fault, stage, fixed->bound_textures >> stage & 1, false};
}

void make_pixel_key(const dx9spv_fixed *fixed, struct pixel_key *key, struct fault_key *fault)
{
    struct stage_operations operations[FIXED_STAGE_COUNT];
    uint32_t count = 0;
    for (; count < FIXED_STAGE_COUNT; count++) {
        const struct stage_reading reading = begin_reading(fixed, fault, count);
        operations[count].color = read_operation_state(&reading, D3DTSS_COLOROP);
        if (ends_cascade(&reading, operations[count].color))
            break;
    }
    struct stage_operations before = {D3DTOP_DISABLE, D3DTOP_DISABLE};
    for (uint32_t stage = 0; stage < count; before = operations[stage++]) {
        struct stage_reading reading = begin_reading(fixed, fault, stage);
        key->stages[stage] = key_of_stage(&reading, before, &operations[stage], stage + 1 == count);
    }
    link_bump_maps(fixed, key, operations, count);
    key->tag = KEY_OF_PIXELS;
    key->cascade = to_field(CASCADE_STAGE_COUNT, count) |
                   (fixed->render_states[D3DRS_SPECULARENABLE] ? CASCADE_ADDS_SPECULAR : 0) |
                   (passes_lost_depth(fixed) ? CASCADE_TAKES_LOST_DEPTH : 0);
}

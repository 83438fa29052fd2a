/* A flag for each option of the library, and for each value of the state. */
#include "d3d9/numbers.h"
#include "tools/cli/flag_values.h"

static const struct word float_mode_words[] = {
    {"fast", DX9SPV_FLOAT_FAST},
    {"strict", DX9SPV_FLOAT_STRICT},
    {0},
};

static const struct word spirv_version_words[] = {
    {"1.0", DX9SPV_SPIRV_VERSION(1, 0)}, {"1.1", DX9SPV_SPIRV_VERSION(1, 1)},
    {"1.2", DX9SPV_SPIRV_VERSION(1, 2)}, {"1.3", DX9SPV_SPIRV_VERSION(1, 3)},
    {"1.4", DX9SPV_SPIRV_VERSION(1, 4)}, {"1.5", DX9SPV_SPIRV_VERSION(1, 5)},
    {"1.6", DX9SPV_SPIRV_VERSION(1, 6)}, {0},
};

static const struct word descriptor_words[] = {
    {"constants", offsetof(dx9spv_layout, constants)},
    {"state", offsetof(dx9spv_layout, state)},
    {"textures", offsetof(dx9spv_layout, textures)},
    {"samplers", offsetof(dx9spv_layout, samplers)},
    {"integers", offsetof(dx9spv_layout, integers)},
    {0},
};

static const struct word comparison_words[] = {
    {"off", 0},
    {"never", D3DCMP_NEVER},
    {"less", D3DCMP_LESS},
    {"equal", D3DCMP_EQUAL},
    {"lessequal", D3DCMP_LESSEQUAL},
    {"greater", D3DCMP_GREATER},
    {"notequal", D3DCMP_NOTEQUAL},
    {"greaterequal", D3DCMP_GREATEREQUAL},
    {"always", D3DCMP_ALWAYS},
    {0},
};

static const struct word alpha_precision_words[] = {
    {"8", DX9SPV_ALPHA_8_BITS},
    {"10", DX9SPV_ALPHA_10_BITS},
    {"15", DX9SPV_ALPHA_15_BITS},
    {"16", DX9SPV_ALPHA_16_BITS},
    {"unrounded", DX9SPV_ALPHA_UNROUNDED},
    {0},
};

static const struct word fog_mode_words[] = {
    {"off", DX9SPV_FOG_OFF},       {"exp", DX9SPV_FOG_EXP},       {"exp2", DX9SPV_FOG_EXP2},
    {"linear", DX9SPV_FOG_LINEAR}, {"vertex", DX9SPV_FOG_VERTEX}, {0},
};

static const struct word conversion_words[] = {
    {"ubyte4", DX9SPV_CONVERT_UBYTE4}, {"short2", DX9SPV_CONVERT_SHORT2},
    {"short4", DX9SPV_CONVERT_SHORT4}, {"udec3", DX9SPV_CONVERT_UDEC3},
    {"dec3n", DX9SPV_CONVERT_DEC3N},   {0},
};

enum {
    LAST_SAMPLER = DX9SPV_SAMPLER_COUNT - 1,
    LAST_STAGE = DX9SPV_BUMP_STAGE_COUNT - 1,
    LAST_VERTEX_INPUT = 15
};

#define OPTION_FLAG(name, option, help)                                                            \
    {                                                                                              \
        name, NULL, help, read_bits, FIELD(options.flags), .bits = DX9SPV_OPTION_##option          \
    }

static const struct flag translation_table[] = {
    {"float", "MODE",
     "whether 0 times infinity is avoided (the default) or is 0, as on Direct3D 9 hardware",
     read_word, FIELD(options.float_mode), .words = float_mode_words},
    {"spirv-version", "VERSION", "the SPIR-V to write, by default the oldest", read_word,
     FIELD(options.spirv_version), .words = spirv_version_words},
    /* A host that says "all" has enabled only what release 1.0 knew. */
    {"features", "LIST", "what the device has; all (which is the first two), none or some of",
     read_word_mask, FIELD(options.features), .words = feature_words,
     .bits = DX9SPV_FEATURE_PRESERVE_NAN},
    {"specialized-state", "LIST",
     "the state that arrives as specialization constants; all, none or some of", read_word_mask,
     FIELD(options.specialized_state), .words = state_kind_words},
    {"uniform-state", "LIST",
     "the state that arrives in a uniform block. What neither list names is baked, and all leaves "
     "out what the other names; all, none or some of",
     read_word_mask, FIELD(options.uniform_state), .words = state_kind_words},
    {"first-specialization-id", "N", "the id of the state's first word", read_number,
     FIELD(options.first_specialization_id), .maximum = UINT32_MAX},
    {"bind", "[vs.|ps.]WHAT=SET:BINDING",
     "move descriptors, in one stage or both, from the bindings 0, 1, 2, 66 and 130 of set 0 "
     "(vertex) "
     "or 1 (pixel); WHAT is one of",
     read_binding, FIELD(layouts), .words = descriptor_words},
    OPTION_FLAG("separate-samplers", SEPARATE_SAMPLERS,
                "images and samplers, not combined descriptors"),
    OPTION_FLAG("shared-samplers", SHARED_SAMPLERS,
                "the same, with one sampler for all images of an s#"),
    OPTION_FLAG("fill-sampler-gaps", FILL_SAMPLER_GAPS,
                "declare each s# up to the highest that is sampled"),
    OPTION_FLAG("packed-constants", PACKED_CONSTANTS,
                "a block of just the registers that are read"),
    OPTION_FLAG("split-constants", SPLIT_CONSTANTS,
                "a second block for i# and b#, so that none is over 4,096 bytes"),
    OPTION_FLAG("booleans-in-state", BOOLEANS_IN_STATE, "b# are state, not constants"),
    OPTION_FLAG("software-constants", SOFTWARE_CONSTANTS,
                "software vertex processing: 8,192 constants"),
    OPTION_FLAG("no-invariant-position", NO_INVARIANT_POSITION,
                "do not mark the position as invariant"),
    OPTION_FLAG("debug-names", DEBUG_NAMES, "add names, from the constant table if any"),
    OPTION_FLAG("debug-source", DEBUG_SOURCE,
                "add the disassembly and its lines, for frame debuggers"),
    OPTION_FLAG("flip-y", FLIP_Y,
                "negate the position's y, for a host that does not flip the viewport"),
    OPTION_FLAG("full-fog-if-unwritten", FULL_FOG_IF_UNWRITTEN,
                "an unwritten oFog is 0, not oD1's alpha"),
    OPTION_FLAG("no-fog-if-unwritten", NO_FOG_IF_UNWRITTEN, "an unwritten oFog is 1"),
    OPTION_FLAG("vpos-at-centers", VPOS_AT_CENTERS,
                "vPos is 0.5, 0.5 in the first pixel, not 0, 0"),
    OPTION_FLAG("sprites-in-texcoord0", SPRITES_IN_TEXCOORD0,
                "point sprites leave the other coordinates alone"),
    {"max-loop-count", "N", "the most trips of one loop, by default 65535", read_number,
     FIELD(options.max_loop_count), .minimum = 1, .maximum = INT32_MAX},
    OPTION_FLAG("verify", VERIFY, "check the IR and the emitter"),
    {0},
};

static const struct flag linkage_table[] = {
    {"link", "PIXEL_SHADER", "pass on just what this pixel shader reads; give it for both stages",
     read_text, .field = FIELD(linked_shader)},
    {"location", "N=SEMANTIC", "or list the locations yourself, such as 3=texcoord1", read_location,
     FIELD(linkage), .maximum = DX9SPV_MAX_LOCATIONS - 1},
    {"unsigned-inputs", "N,...", "the vertex inputs that are bound with a UINT format",
     read_index_mask, FIELD(options.unsigned_inputs), .maximum = LAST_VERTEX_INPUT},
    {"signed-inputs", "N,...", "those with a SINT format", read_index_mask,
     FIELD(options.signed_inputs), .maximum = LAST_VERTEX_INPUT},
    {"missing-inputs", "N,...", "those that are not bound", read_index_mask,
     FIELD(options.missing_inputs), .maximum = LAST_VERTEX_INPUT},
    {"missing-value", "X,Y,Z,W", "what those read, by default 0", read_floats,
     FIELD(options.missing_value), .width = 4},
    {0},
};

static const struct flag state_table[] = {
    {"alpha-test", "FUNCTION", "how alpha must compare to the reference", read_word,
     FIELD(state.alpha_function), .words = comparison_words, .kind = DX9SPV_STATE_ALPHA_TEST},
    {"alpha-reference", "N", "the reference", read_number, FIELD(state.alpha_reference),
     .maximum = UINT8_MAX, .kind = DX9SPV_STATE_ALPHA_REFERENCE},
    {"alpha-precision", "BITS", "how alpha is rounded for the test", read_word,
     FIELD(state.alpha_precision), .words = alpha_precision_words, .kind = DX9SPV_STATE_ALPHA_TEST},
    {"fog", "MODE", "table fog, or the vertex shader's oFog", read_word, FIELD(state.fog_mode),
     .words = fog_mode_words, .kind = DX9SPV_STATE_FOG_MODE},
    {"fog-uses-w", NULL, "table fog measures w, not z", read_bits, FIELD(state.fog_uses_w),
     .bits = 1, .kind = DX9SPV_STATE_FOG_MODE},
    {"fog-color", "R,G,B", "the fog's colour", read_floats, FIELD(state.fog_color), .width = 3,
     .kind = DX9SPV_STATE_FOG_VALUES},
    {"fog-start", "X", "where linear fog starts", read_floats, FIELD(state.fog_start), .width = 1,
     .kind = DX9SPV_STATE_FOG_VALUES},
    {"fog-end", "X", "where linear fog is full", read_floats, FIELD(state.fog_end), .width = 1,
     .kind = DX9SPV_STATE_FOG_VALUES},
    {"fog-density", "X", "the density of exp and exp2 fog", read_floats, FIELD(state.fog_density),
     .width = 1, .kind = DX9SPV_STATE_FOG_VALUES},
    {"clip-plane", "N=A,B,C,D", "set a clip plane and turn it on", read_clip_plane, FIELD(state),
     .maximum = DX9SPV_CLIP_PLANE_COUNT - 1, .width = 4, .kind = DX9SPV_STATE_CLIP_PLANES},
    {"clip-enable", "N,...", "just turn clip planes on", read_index_mask,
     FIELD(state.clip_plane_mask), .maximum = DX9SPV_CLIP_PLANE_COUNT - 1,
     .kind = DX9SPV_STATE_CLIP_ENABLE},
    {"point-size", "X", "the size when the shader writes none", read_floats,
     FIELD(state.point_size), .width = 1, .kind = DX9SPV_STATE_POINT_SIZE},
    {"point-size-min", "X", "the smallest point size", read_floats, FIELD(state.point_size_min),
     .width = 1, .kind = DX9SPV_STATE_POINT_SIZE},
    {"point-size-max", "X", "the largest point size", read_floats, FIELD(state.point_size_max),
     .width = 1, .kind = DX9SPV_STATE_POINT_SIZE},
    {"point-sprites", NULL, "texture coordinates run across each point", read_bits,
     FIELD(state.point_sprites), .bits = 1, .kind = DX9SPV_STATE_POINT_SPRITES},
    {"flat-shading", NULL, "colours are not interpolated; always baked", read_bits,
     FIELD(state.flat_shading), .bits = 1, .kind = DX9SPV_STATE_FLAT_SHADING},
    {"texture-type", "N=TYPE", "what sampler N holds, with vertex samplers from 16 on",
     read_packed_word, FIELD(state.texture_types), .words = texture_type_words,
     .maximum = LAST_SAMPLER, .width = 2, .kind = DX9SPV_STATE_TEXTURE_TYPES},
    {"shadow", "N,...", "the samplers that compare depth", read_index_mask,
     FIELD(state.shadow_mask), .maximum = LAST_SAMPLER, .kind = DX9SPV_STATE_SHADOW},
    {"shadow-reference-scale", "X", "scales the depth that they compare", read_floats,
     FIELD(state.shadow_reference_scale), .width = 1, .kind = DX9SPV_STATE_SHADOW},
    {"fetch4", "N,...", "the samplers that gather four texels", read_index_mask,
     FIELD(state.fetch4_mask), .maximum = LAST_SAMPLER, .kind = DX9SPV_STATE_FETCH4},
    {"unbound", "N,...", "the samplers with no texture", read_index_mask, FIELD(state.unbound_mask),
     .maximum = LAST_SAMPLER, .kind = DX9SPV_STATE_UNBOUND},
    {"projected", "N,...", "the stages where ps 1.0 to 1.3 divide by w", read_index_mask,
     FIELD(state.projected_mask), .maximum = LAST_STAGE, .kind = DX9SPV_STATE_PROJECTION},
    {"bump-matrix", "N=M00,M01,M10,M11", "a stage's bump matrix", read_indexed_floats,
     FIELD(state.bump_matrices), .maximum = LAST_STAGE, .width = 4, .kind = DX9SPV_STATE_BUMP},
    {"bump-luminance", "N=SCALE,OFFSET", "a stage's bump luminance", read_indexed_floats,
     FIELD(state.bump_luminance), .maximum = LAST_STAGE, .width = 2, .kind = DX9SPV_STATE_BUMP},
    {"half-pixel", "WIDTHxHEIGHT", "shift by half a pixel of such a viewport", read_half_pixel,
     FIELD(state), .kind = DX9SPV_STATE_HALF_PIXEL},
    {"position-offset", "X,Y", "or by this much in clip space", read_floats,
     FIELD(state.position_offset), .width = 2, .kind = DX9SPV_STATE_HALF_PIXEL},
    {"vertex-type", "N=TYPE", "recover input N from a UNORM format", read_packed_word,
     FIELD(state.vertex_conversions), .words = conversion_words, .maximum = LAST_VERTEX_INPUT,
     .width = 4, .kind = DX9SPV_STATE_VERTEX_FORMATS},
    {"booleans", "N,...",
     "with --booleans-in-state, the b# that are true; the pixel shader's count from 16",
     read_index_mask, FIELD(state.booleans), .maximum = 2 * DX9SPV_FIRST_PIXEL_BOOLEAN - 1,
     .kind = DX9SPV_STATE_BOOLEANS},
    {0},
};

const struct flag_group translation_flags = {"Translation", translation_table};
const struct flag_group linkage_flags = {
    "Linking (without it, each semantic has its fixed location)", linkage_table};
const struct flag_group state_flags = {
    "State (baked in, or the defaults of specialization constants; [its kind])", state_table};

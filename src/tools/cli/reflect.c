#include "tools/cli/reflect.h"

#include "tools/cli/translation.h"

/* New members do not change it; a change in what a member means would. */
enum { FORMAT_VERSION = 1, LANE_COUNT = 4 };

static const struct word register_set_words[] = {
    {"float", DX9SPV_REGISTER_SET_FLOAT},
    {"int", DX9SPV_REGISTER_SET_INT},
    {"bool", DX9SPV_REGISTER_SET_BOOL},
    {"sampler", DX9SPV_REGISTER_SET_SAMPLER},
    {0},
};

static const struct word class_words[] = {
    {"scalar", DX9SPV_CLASS_SCALAR},
    {"vector", DX9SPV_CLASS_VECTOR},
    {"matrix-rows", DX9SPV_CLASS_MATRIX_ROWS},
    {"matrix-columns", DX9SPV_CLASS_MATRIX_COLUMNS},
    {"object", DX9SPV_CLASS_OBJECT},
    {"struct", DX9SPV_CLASS_STRUCT},
    {0},
};

static const struct word base_type_words[] = {
    {"void", DX9SPV_TYPE_VOID},
    {"bool", DX9SPV_TYPE_BOOL},
    {"int", DX9SPV_TYPE_INT},
    {"float", DX9SPV_TYPE_FLOAT},
    {"string", DX9SPV_TYPE_STRING},
    {"texture", DX9SPV_TYPE_TEXTURE},
    {"texture-1d", DX9SPV_TYPE_TEXTURE_1D},
    {"texture-2d", DX9SPV_TYPE_TEXTURE_2D},
    {"texture-3d", DX9SPV_TYPE_TEXTURE_3D},
    {"texture-cube", DX9SPV_TYPE_TEXTURE_CUBE},
    {"sampler", DX9SPV_TYPE_SAMPLER},
    {"sampler-1d", DX9SPV_TYPE_SAMPLER_1D},
    {"sampler-2d", DX9SPV_TYPE_SAMPLER_2D},
    {"sampler-3d", DX9SPV_TYPE_SAMPLER_3D},
    {"sampler-cube", DX9SPV_TYPE_SAMPLER_CUBE},
    {"pixel-shader", DX9SPV_TYPE_PIXEL_SHADER},
    {"vertex-shader", DX9SPV_TYPE_VERTEX_SHADER},
    {"pixel-fragment", DX9SPV_TYPE_PIXEL_FRAGMENT},
    {"vertex-fragment", DX9SPV_TYPE_VERTEX_FRAGMENT},
    {"unsupported", DX9SPV_TYPE_UNSUPPORTED},
    {0},
};

static const struct word content_words[] = {
    {"constants", DX9SPV_CONTENT_CONSTANTS},
    {"state", DX9SPV_CONTENT_STATE},
    {"texture", DX9SPV_CONTENT_TEXTURE},
    {"integers", DX9SPV_CONTENT_INTEGERS},
    {0},
};

static const struct word descriptor_type_words[] = {
    {"sampler", DX9SPV_DESCRIPTOR_SAMPLER},
    {"combined-image-sampler", DX9SPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER},
    {"sampled-image", DX9SPV_DESCRIPTOR_SAMPLED_IMAGE},
    {"uniform-buffer", DX9SPV_DESCRIPTOR_UNIFORM_BUFFER},
    {"storage-buffer", DX9SPV_DESCRIPTOR_STORAGE_BUFFER},
    {0},
};

static const struct word module_flag_words[] = {
    {"writes_depth", DX9SPV_MODULE_WRITES_DEPTH},
    {"writes_point_size", DX9SPV_MODULE_WRITES_POINT_SIZE},
    {"discards", DX9SPV_MODULE_DISCARDS},
    {"reads_position", DX9SPV_MODULE_READS_POSITION},
    {"reads_face", DX9SPV_MODULE_READS_FACE},
    {0},
};

static const struct word constant_flag_words[] = {
    {"indexed", DX9SPV_MODULE_INDEXES_CONSTANTS},
    {"packed", DX9SPV_MODULE_PACKED_CONSTANTS},
    {"software", DX9SPV_MODULE_SOFTWARE_CONSTANTS},
    {"split", DX9SPV_MODULE_SPLIT_CONSTANTS},
    {0},
};

static const struct word varying_flag_words[] = {
    {"centroid", DX9SPV_VARYING_CENTROID},
    {"flat", DX9SPV_VARYING_FLAT},
    {"unsigned", DX9SPV_VARYING_UNSIGNED},
    {"signed", DX9SPV_VARYING_SIGNED},
    {0},
};

void print_flag_members(struct json *json, const struct word *words, uint32_t flags)
{
    for (; words->text; words++)
        json_bool(json, words->text, flags & words->value);
}

static void print_bit_numbers(struct json *json, const char *key, uint32_t mask)
{
    json_begin_array(json, key, JSON_ONE_LINE);
    for (; mask; mask &= mask - 1)
        json_integer(json, NULL, lowest_bit(mask));
    json_end_array(json);
}

static void print_varying(struct json *json, const dx9spv_varying *varying)
{
    char lanes[LANE_COUNT + 1] = "";
    for (uint32_t lane = 0; lane < LANE_COUNT; lane++)
        if (varying->mask >> lane & 1)
            lanes[strlen(lanes)] = "xyzw"[lane];
    json_begin_object(json, NULL, JSON_ONE_LINE);
    json_string(json, "usage", dx9spv_usage_name(varying->usage));
    json_integer(json, "usage_index", varying->usage_index);
    json_integer(json, "location", varying->location);
    json_string(json, "mask", lanes);
    print_flag_members(json, varying_flag_words, varying->flags);
    json_end_object(json);
}

static void print_interface(struct json *json, const dx9spv_module *module)
{
    json_begin_array(json, "inputs", JSON_LINES);
    for (uint32_t i = 0; i < module->input_count; i++)
        print_varying(json, dx9spv_module_input(module, i));
    json_end_array(json);
    json_begin_array(json, "outputs", JSON_LINES);
    for (uint32_t i = 0; i < module->output_count; i++)
        print_varying(json, dx9spv_module_output(module, i));
    json_end_array(json);
    json_integer(json, "varying_components", module->varying_components);
    print_bit_numbers(json, "render_targets", module->render_target_mask);
}

static void print_descriptors(struct json *json, const dx9spv_module *module)
{
    json_begin_array(json, "descriptors", JSON_LINES);
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        json_begin_object(json, NULL, JSON_ONE_LINE);
        json_word(json, "content", content_words, descriptor->content);
        json_word(json, "type", descriptor_type_words, descriptor->type);
        json_integer(json, "set", descriptor->set);
        json_integer(json, "binding", descriptor->binding);
        if (descriptor->content == DX9SPV_CONTENT_TEXTURE) {
            json_integer(json, "sampler", descriptor->sampler);
            json_word(json, "texture_type", texture_type_words, descriptor->texture_type);
            json_bool(json, "shadow", descriptor->is_shadow);
        } else {
            json_integer(json, "size", descriptor->size);
        }
        json_end_object(json);
    }
    json_end_array(json);
}

static void print_specializations(struct json *json, const dx9spv_module *module)
{
    dx9spv_specialization entries[DX9SPV_STATE_WORD_COUNT];
    const uint32_t count = dx9spv_module_specializations(module, entries, COUNT_OF(entries));
    json_begin_array(json, "specialization_constants", JSON_LINES);
    for (uint32_t i = 0; i < count; i++) {
        json_begin_object(json, NULL, JSON_ONE_LINE);
        json_integer(json, "id", entries[i].id);
        json_integer(json, "offset", entries[i].offset);
        json_integer(json, "size", (int64_t)entries[i].size);
        json_end_object(json);
    }
    json_end_array(json);
}

static void print_constants_read(struct json *json, const dx9spv_module *module)
{
    json_begin_object(json, "constants", JSON_LINES);
    for (const struct word *set = register_set_words; set->value != DX9SPV_REGISTER_SET_SAMPLER;
         set++) {
        json_begin_array(json, set->text, JSON_ONE_LINE);
        for (uint32_t index = dx9spv_module_next_constant(module, set->value, 0);
             index != DX9SPV_NO_REGISTER;
             index = dx9spv_module_next_constant(module, set->value, index + 1))
            json_integer(json, NULL, index);
        json_end_array(json);
    }
    print_flag_members(json, constant_flag_words, module->flags);
    json_end_object(json);
}

void print_numbers(struct json *json, const char *key, dx9spv_base_type type, const uint32_t *words,
                   uint32_t count)
{
    json_begin_array(json, key, JSON_ONE_LINE);
    for (uint32_t i = 0; i < count; i++) {
        if (type == DX9SPV_TYPE_FLOAT)
            json_float(json, NULL, float_from_bits(words[i]));
        else if (type == DX9SPV_TYPE_BOOL)
            json_bool(json, NULL, words[i]);
        else
            json_integer(json, NULL, (int32_t)words[i]);
    }
    json_end_array(json);
}

static dx9spv_base_type type_held_by(dx9spv_register_set set)
{
    if (set == DX9SPV_REGISTER_SET_FLOAT)
        return DX9SPV_TYPE_FLOAT;
    return set == DX9SPV_REGISTER_SET_BOOL ? DX9SPV_TYPE_BOOL : DX9SPV_TYPE_INT;
}

static void print_definitions(struct json *json, const dx9spv_module *module)
{
    json_begin_array(json, "definitions", JSON_LINES);
    for (uint32_t i = 0; i < module->definition_count; i++) {
        const dx9spv_definition *definition = dx9spv_module_definition(module, i);
        const dx9spv_register_set set = definition->register_set;
        json_begin_object(json, NULL, JSON_ONE_LINE);
        json_word(json, "register_set", register_set_words, set);
        json_integer(json, "register", definition->register_index);
        print_numbers(json, "value", type_held_by(set), definition->words,
                      set == DX9SPV_REGISTER_SET_BOOL ? 1 : LANE_COUNT);
        json_end_object(json);
    }
    json_end_array(json);
}

void print_shape_members(struct json *json, const dx9spv_type *type)
{
    json_word(json, "class", class_words, type->type_class);
    json_word(json, "type", base_type_words, type->base_type);
    json_integer(json, "rows", type->rows);
    json_integer(json, "columns", type->columns);
    json_integer(json, "elements", type->element_count);
}

/* The library bounds how deep types nest. */
static void print_type_members(struct json *json, const dx9spv_type *type)
{
    print_shape_members(json, type);
    json_begin_array(json, "members", JSON_LINES);
    for (uint32_t i = 0; i < type->member_count; i++) {
        json_begin_object(json, NULL, type->members[i]->member_count ? JSON_LINES : JSON_ONE_LINE);
        json_string(json, "name", type->members[i]->member_name);
        print_type_members(json, type->members[i]);
        json_end_object(json);
    }
    json_end_array(json);
}

static void print_constant(struct json *json, const dx9spv_constant *constant)
{
    json_begin_object(json, NULL, JSON_LINES);
    json_string(json, "name", constant->name);
    json_word(json, "register_set", register_set_words, constant->register_set);
    json_integer(json, "register", constant->register_index);
    json_integer(json, "register_count", constant->register_count);
    print_type_members(json, constant->type);
    if (constant->default_words)
        print_numbers(json, "default", type_held_by(constant->register_set),
                      constant->default_words, constant->default_word_count);
    else
        json_null(json, "default");
    json_end_object(json);
}

static void print_constant_table(struct json *json, const dx9spv_constant_table *table)
{
    if (!table) {
        json_null(json, "constant_table");
        return;
    }
    json_begin_object(json, "constant_table", JSON_LINES);
    json_string(json, "creator", table->creator);
    json_string(json, "target", table->target);
    json_begin_array(json, "constants", JSON_LINES);
    for (uint32_t i = 0; i < table->constant_count; i++)
        print_constant(json, table->constants[i]);
    json_end_array(json);
    json_end_object(json);
}

void print_shader_members(struct json *json, const struct reflection *reflection)
{
    const dx9spv_module *module = reflection->module;
    json_string(json, "stage", module->stage == DX9SPV_STAGE_VERTEX ? "vertex" : "pixel");
    json_string(json, "profile", module->profile);
    json_integer(json, "bytecode_size", (int64_t)module->bytecode_size);
    json_integer(json, "spirv_size", (int64_t)(module->word_count * sizeof(*module->words)));
    json_words(json, "features", feature_words, module->features);
    json_words(json, "state", state_kind_words, module->state);
    print_interface(json, module);
    print_flag_members(json, module_flag_words, module->flags);
    print_bit_numbers(json, "samplers", module->sampler_mask);
    print_constants_read(json, module);
    print_definitions(json, module);
    print_descriptors(json, module);
    print_specializations(json, module);
    print_constant_table(json, reflection->table);
}

enum status reflect_shader(const struct input *input, const struct shader *shader,
                           const struct request *request, struct reflection *reflection)
{
    const enum status status = translate_shader(input, shader, request, &reflection->module);
    if (status != STATUS_OK)
        return status;
    return input_report(input, shader,
                        dx9spv_read_constant_table(input->compiler, shader->bytecode, shader->size,
                                                   &reflection->table));
}

void begin_reflection(struct json *json, const char *kind)
{
    json_begin_object(json, NULL, JSON_LINES);
    json_integer(json, "version", FORMAT_VERSION);
    json_string(json, "kind", kind);
}

enum status print_shader_reflection(const struct input *input, const struct request *request)
{
    struct reflection reflection;
    const enum status status = reflect_shader(input, &input->shader, request, &reflection);
    if (status != STATUS_OK)
        return status;
    struct json json = {0};
    begin_reflection(&json, "shader");
    print_shader_members(&json, &reflection);
    json_end_object(&json);
    return STATUS_OK;
}

#include "bytecode/names.h"

#include <stdio.h>

const struct register_name register_names[REGISTER_NAME_COUNT] = {
    {"r", REGISTER_TEMP, NUMBERED, VS_1_0, PS_3_SW},
    {"c", REGISTER_CONST, NUMBERED, VS_1_0, PS_3_SW},
    {"v", REGISTER_INPUT, NUMBERED, VS_1_0, PS_3_SW},
    {"t", REGISTER_TEXTURE, NUMBERED, PS_1_0, PS_3_SW},
    {"a", REGISTER_ADDRESS, NUMBERED, VS_1_0, VS_3_SW},
    {"s", REGISTER_SAMPLER, NUMBERED, VS_1_0, PS_3_SW},
    {"i", REGISTER_CONST_INT, NUMBERED, VS_1_0, PS_3_SW},
    {"b", REGISTER_CONST_BOOL, NUMBERED, VS_1_0, PS_3_SW},
    {"p", REGISTER_PREDICATE, NUMBERED, VS_1_0, PS_3_SW},
    {"l", REGISTER_LABEL, NUMBERED, VS_1_0, PS_3_SW},
    {"o", REGISTER_OUTPUT, NUMBERED, VS_3_0, VS_3_SW},
    {"oT", REGISTER_OUTPUT, NUMBERED, VS_1_0, VS_2_SW},
    {"oD", REGISTER_COLOR_VARYING, NUMBERED, VS_1_0, PS_3_SW},
    {"oC", REGISTER_COLOR_OUT, NUMBERED, VS_1_0, PS_3_SW},
    {"oPos", REGISTER_RASTER_OUT, RASTER_POSITION, VS_1_0, PS_3_SW},
    {"oFog", REGISTER_RASTER_OUT, RASTER_FOG, VS_1_0, PS_3_SW},
    {"oPts", REGISTER_RASTER_OUT, RASTER_POINT_SIZE, VS_1_0, PS_3_SW},
    {"oDepth", REGISTER_DEPTH_OUT, 0, VS_1_0, PS_3_SW},
    {"vPos", REGISTER_MISC, MISC_POSITION, VS_1_0, PS_3_SW},
    {"vFace", REGISTER_MISC, MISC_FACE, VS_1_0, PS_3_SW},
    {"aL", REGISTER_LOOP, 0, VS_1_0, PS_3_SW},
};

void format_register(char text[REGISTER_TEXT_SIZE], uint32_t token, enum profile profile)
{
    const enum register_type type =
        is_float_constant(token) ? REGISTER_CONST : register_type(token);
    const uint32_t number = register_number(token);
    for (uint32_t i = 0; i < REGISTER_NAME_COUNT; i++) {
        const struct register_name *name = &register_names[i];
        if (name->type != type || !name_applies(name, profile))
            continue;
        if (name->index == NUMBERED)
            (void)snprintf(text, REGISTER_TEXT_SIZE, "%.6s%u", name->text, number);
        else if (name->index == (int32_t)number)
            (void)snprintf(text, REGISTER_TEXT_SIZE, "%.6s", name->text);
        else
            continue;
        return;
    }
    (void)snprintf(text, REGISTER_TEXT_SIZE, "<type %u>%u", (uint32_t)type, number);
}

const char *instruction_name(const struct instruction *instruction, enum profile profile)
{
    const uint32_t control = instruction_control(instruction->token);
    const bool has_later_names = profile_table[profile].encoding != ENCODING_1_X;
    if (instruction->opcode == OP_TEX && (control == TEXLD_PROJECT || control == TEXLD_BIAS))
        return control == TEXLD_PROJECT ? "texldp" : "texldb";
    if (has_later_names && instruction->opcode == OP_TEX)
        return "texld";
    if (has_later_names && instruction->opcode == OP_TEXCOORD)
        return "texcrd";
    return opcode_table[instruction->opcode].name;
}

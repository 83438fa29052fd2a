#include "bench/partner.h"

#include "bench/common.h"

#include <stdio.h>
#include <stdlib.h>

/* Writes `pattern` for each location, with its number in place of each '#'. */
static void write_each(FILE *text, uint32_t locations, const char *pattern)
{
    for (uint32_t location = 0; location < 32; location++) {
        for (const char *c = pattern; (locations >> location & 1) && *c; c++) {
            if (*c == '#')
                fprintf(text, "%u", location);
            else
                fputc(*c, text);
        }
    }
}

/* All between the decorations and the loaded inputs, %v#. */
static void write_middle(FILE *text, uint32_t inputs, uint32_t outputs)
{
    write_each(text, inputs, "OpDecorate %in# Location #\n");
    write_each(text, outputs, "OpDecorate %out# Location #\n");
    fputs("%void = OpTypeVoid %signature = OpTypeFunction %void\n"
          "%float = OpTypeFloat 32 %vec4 = OpTypeVector %float 4\n"
          "%input = OpTypePointer Input %vec4 %output = OpTypePointer Output %vec4\n"
          "%sum0 = OpConstantNull %vec4 %result = OpVariable %output Output\n",
          text);
    write_each(text, inputs, "%in# = OpVariable %input Input\n");
    write_each(text, outputs, "%out# = OpVariable %output Output\n");
    fputs("%main = OpFunction %void None %signature %entry = OpLabel\n", text);
    write_each(text, inputs, "%v# = OpLoad %vec4 %in#\n");
}

static void write_vertex_shader(FILE *text, uint32_t locations)
{
    const uint32_t inputs = locations | 1;
    fputs("OpEntryPoint Vertex %main \"main\" %result", text);
    write_each(text, inputs, " %in#");
    write_each(text, locations, " %out#");
    fputs("\nOpDecorate %result BuiltIn Position\n", text);
    write_middle(text, inputs, locations);
    write_each(text, locations, "OpStore %out# %v#\n");
    fputs("OpStore %result %v0\n", text);
}

static void write_pixel_shader(FILE *text, uint32_t locations)
{
    fputs("OpEntryPoint Fragment %main \"main\" %result", text);
    write_each(text, locations, " %in#");
    fputs("\nOpExecutionMode %main OriginUpperLeft OpDecorate %result Location 0\n", text);
    write_middle(text, locations, 0);
    uint32_t count = 0;
    for (uint32_t location = 0; location < 32; location++) {
        if (locations >> location & 1) {
            fprintf(text, "%%sum%u = OpFAdd %%vec4 %%sum%u %%v%u\n", count + 1, count, location);
            count++;
        }
    }
    fprintf(text, "OpStore %%result %%sum%u\n", count);
}

const struct module *partner_of(const struct module *module)
{
    static struct module partner;
    if (partner.words && partner.is_pixel != module->is_pixel &&
        partner.varyings == module->varyings)
        return &partner;

    char *text = NULL;
    size_t size = 0;
    FILE *stream = allocated(open_memstream(&text, &size));
    fputs("OpCapability Shader OpMemoryModel Logical GLSL450\n", stream);
    (module->is_pixel ? write_vertex_shader : write_pixel_shader)(stream, module->varyings);
    fputs("OpReturn OpFunctionEnd\n", stream);
    if (fclose(stream) != 0)
        die("out of memory");

    free(partner.words);
    partner = module_from_text(text, size);
    partner.is_pixel = !module->is_pixel;
    partner.varyings = module->varyings;
    free(text);
    return &partner;
}

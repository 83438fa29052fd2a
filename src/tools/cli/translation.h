/* Translates shaders as the command line asks. */
#ifndef DX9SPV_CLI_TRANSLATION_H
#define DX9SPV_CLI_TRANSLATION_H

#include "tools/cli/input.h"
#include "tools/cli/request.h"

/* Turns --link into the request's linkage. Call it once, before translate_shader. */
enum status prepare_linkage(struct request *request);

enum status translate_shader(const struct input *input, const struct shader *shader,
                             const struct request *request, const dx9spv_module **module);

/* The file name of an effect's shader. It holds nothing that the effect's author chose, so it
 * cannot leave its folder or meet another. The caller frees it. */
char *effect_shader_file_name(uint32_t index, const dx9spv_module *module);

#endif

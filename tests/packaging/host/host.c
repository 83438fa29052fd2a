/* The smallest host, valid as C99 and as C++: translates a shader and prints the version. */
#include <dx9spv/dx9spv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

int main(void)
{
    /* ps_2_0; mov oC0, c0 */
    static const uint32_t bytecode[] = {0xffff0200, 0x02000001, 0x800f0800, 0xa0e40000, 0x0000ffff};
    const uint32_t spirv_magic = 0x07230203;
    const char *header_version =
        VERSION_TEXT(DX9SPV_VERSION_MAJOR, DX9SPV_VERSION_MINOR, DX9SPV_VERSION_PATCH);

    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const dx9spv_module *module;
    int status = EXIT_FAILURE;
    if (dx9spv_compile(compiler, bytecode, sizeof(bytecode), NULL, &module) != DX9SPV_OK)
        puts(dx9spv_compiler_error(compiler));
    else if (module->words[0] == spirv_magic && strcmp(dx9spv_version(), header_version) == 0)
        status = EXIT_SUCCESS;
    puts(dx9spv_version());
    dx9spv_compiler_destroy(compiler);
    return status;
}

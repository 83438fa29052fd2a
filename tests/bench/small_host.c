/* A host that only translates, for the benchmark to weigh. */
#include <dx9spv/dx9spv.h>

int main(void)
{
    static const uint32_t empty_shader[] = {0xfffe0101, 0x0000ffff};
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const dx9spv_module *module = NULL;
    const dx9spv_result result =
        dx9spv_compile(compiler, empty_shader, sizeof(empty_shader), NULL, &module);
    dx9spv_compiler_destroy(compiler);
    return result != DX9SPV_OK;
}

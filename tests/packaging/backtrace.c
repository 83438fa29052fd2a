/* Prints the stack as an allocator sees it from inside a translation. */
#include <dx9spv/dx9spv.h>
#include <execinfo.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_FRAMES = 64 };

struct stack {
    void *frames[MAX_FRAMES];
    int depth;
};

static void *allocate(void *context, size_t size)
{
    struct stack *stack = context;
    stack->depth = backtrace(stack->frames, MAX_FRAMES);
    return malloc(size);
}

static void release(void *context, void *memory)
{
    (void)context;
    free(memory);
}

int main(void)
{
    /* ps_2_0; mov oC0, c0 */
    static const uint32_t bytecode[] = {0xffff0200, 0x02000001, 0x800f0800, 0xa0e40000, 0x0000ffff};
    struct stack last = {0};
    const dx9spv_allocator allocator = {sizeof(allocator), allocate, release, &last};
    dx9spv_compiler *compiler = dx9spv_compiler_create(&allocator);
    const dx9spv_module *module;
    const bool ok =
        dx9spv_compile(compiler, bytecode, sizeof(bytecode), NULL, &module) == DX9SPV_OK;
    backtrace_symbols_fd(last.frames, last.depth, STDOUT_FILENO);
    dx9spv_compiler_destroy(compiler);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

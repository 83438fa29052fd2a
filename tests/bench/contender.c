#include "bench/contender.h"

#include "bench/common.h"

struct runner runner_start(const struct contender *contender, const dx9spv_allocator *allocator)
{
    return (struct runner){.contender = contender, .allocator = allocator};
}

void runner_stop(struct runner *runner)
{
    dx9spv_compiler_destroy(runner->compiler);
    runner->compiler = NULL;
}

void run_accepted(struct runner *runner, const struct input *input)
{
    if (!runner->contender->run(runner, input)) {
        die("\"%s\" refuses %s: %s", runner->contender->name, input->name,
            runner->compiler ? dx9spv_compiler_error(runner->compiler) : "no reason given");
    }
}

void run_all_accepted(struct runner *runner, const struct input_list *inputs)
{
    for (size_t i = 0; i < inputs->count; i++)
        run_accepted(runner, &inputs->items[i]);
}

struct module translate_accepted(struct runner *runner, const struct input *shader)
{
    struct module module = {0};
    runner->keep = &module;
    run_accepted(runner, shader);
    runner->keep = NULL;
    return module;
}

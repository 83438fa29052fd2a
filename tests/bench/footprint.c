#include "bench/footprint.h"

#include "bench/common.h"
#include "support/counting_allocator.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

double peak_heap(const struct contender *contender, const struct input *input)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    struct runner runner = runner_start(contender, &counter.allocator);
    run_accepted(&runner, input);
    runner_stop(&runner);
    return (double)counter.peak_bytes;
}

enum { STACK_SIZE = 4 << 20, STACK_ALIGNMENT = 1 << 16, STACK_PAINT = 0xc7 };

struct stack_probe {
    const struct contender *contender;
    const struct input_list *inputs;
    uintptr_t top;
};

static void *run_on_painted_stack(void *argument)
{
    struct stack_probe *probe = argument;
    probe->top = (uintptr_t)__builtin_frame_address(0);
    struct runner runner = runner_start(probe->contender, NULL);
    for (size_t i = 0; i < probe->inputs->count; i++)
        probe->contender->run(&runner, &probe->inputs->items[i]);
    runner_stop(&runner);
    return NULL;
}

double peak_stack(const struct contender *contender, const struct input_list *inputs)
{
    uint8_t *stack = allocated(aligned_alloc(STACK_ALIGNMENT, STACK_SIZE));
    memset(stack, STACK_PAINT, STACK_SIZE);

    struct stack_probe probe = {contender, inputs, 0};
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, STACK_SIZE) ||
        pthread_create(&thread, &attributes, run_on_painted_stack, &probe))
        die("cannot start a thread");
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);

    const uint8_t *deepest = stack;
    while (*deepest == STACK_PAINT)
        deepest++;
    double depth = (double)(probe.top - (uintptr_t)deepest);
    free(stack);
    return depth;
}

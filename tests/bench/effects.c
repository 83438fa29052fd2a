#include "bench/common.h"
#include "bench/parts.h"
#include "bench/timing.h"

#include <stdio.h>

static size_t count_shaders(const struct contender *contender, const struct input_list *effects)
{
    struct runner runner = runner_start(contender, NULL);
    run_all_accepted(&runner, effects);
    runner_stop(&runner);
    return runner.effect_shader_count;
}

void report_effects(const struct workload *workload)
{
    static const struct contender *const contenders[] = {&mojoshader_effects, &ours_effects};
    race("Time per effect", contenders, LENGTH(contenders), &workload->effects, workload->rounds);
    printf("In these effects MojoShader translates %zu shaders, and dx9spv %zu.\n\n",
           count_shaders(&mojoshader_effects, &workload->effects),
           count_shaders(&ours_effects, &workload->effects));
}

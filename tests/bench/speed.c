#include "bench/parts.h"
#include "bench/table.h"
#include "bench/timing.h"

#include <math.h>
#include <stdio.h>

void report_speed(const struct workload *workload)
{
    static const struct contender *const contenders[] = {
        &mojoshader,         &ours_default,    &ours_strict,        &ours_ready,
        &ours_uniform_state, &ours_first_call, &ours_with_metadata,
    };
    race("Time per shader", contenders, LENGTH(contenders), &workload->shaders, workload->rounds);
}

void report_profile(const struct workload *workload)
{
    struct runner runner = runner_start(&ours_default, NULL);
    double best = INFINITY;
    for (uint32_t round = 0; round < workload->rounds; round++)
        best = fmin(best, time_pass(&runner, &workload->shaders));
    runner_stop(&runner);
    printf("dx9spv alone takes %.3f µs a shader.\n\n", best / (double)workload->shaders.count);
}

#include "bench/contender.h"
#include "bench/parts.h"
#include "bench/table.h"

#include <stdlib.h>

static double total_bytes(const struct contender *contender, const struct input_list *shaders)
{
    struct runner runner = runner_start(contender, NULL);
    double total = 0;
    for (size_t i = 0; i < shaders->count; i++) {
        struct module module = translate_accepted(&runner, &shaders->items[i]);
        total += (double)module_size_without_debug(&module);
        free(module.words);
    }
    runner_stop(&runner);
    return total;
}

void report_size(const struct workload *workload)
{
    static const struct contender *const contenders[] = {&mojoshader, &ours_default, &ours_strict,
                                                         &ours_ready, &ours_uniform_state};
    struct table table = {0};
    double totals[LENGTH(contenders)];
    table_add_row(&table, "SPIR-V|Bytes in all|Bytes per shader|Share of MojoShader's");
    for (size_t i = 0; i < LENGTH(contenders); i++) {
        totals[i] = total_bytes(contenders[i], &workload->shaders);
        table_add_row(&table, "%s|%.0f|%.0f|%.3f", contenders[i]->name, totals[i],
                      totals[i] / (double)workload->shaders.count, totals[i] / totals[0]);
    }
    table_print(&table);
}

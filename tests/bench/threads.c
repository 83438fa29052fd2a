#include "bench/parts.h"
#include "bench/table.h"
#include "bench/timing.h"

#include <math.h>
#include <pthread.h>

enum { MAX_THREADS = 2, MICROSECONDS_PER_ROUND = 50000 };

struct worker {
    const struct contender *contender;
    const struct input_list *shaders;
    double deadline;
    size_t translated;
};

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct runner runner = runner_start(worker->contender, NULL);
    do {
        run_all_accepted(&runner, worker->shaders);
        worker->translated += worker->shaders->count;
    } while (wall_time() < worker->deadline);
    runner_stop(&runner);
    return NULL;
}

static double shaders_per_second(const struct contender *contender,
                                 const struct input_list *shaders, size_t thread_count)
{
    pthread_t threads[MAX_THREADS];
    struct worker workers[MAX_THREADS];
    double start = wall_time();
    for (size_t i = 0; i < thread_count; i++) {
        workers[i] = (struct worker){contender, shaders, start + MICROSECONDS_PER_ROUND, 0};
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0)
            die("cannot start a thread");
    }

    size_t translated = 0;
    for (size_t i = 0; i < thread_count; i++) {
        pthread_join(threads[i], NULL);
        translated += workers[i].translated;
    }
    return (double)translated / (wall_time() - start) * 1e6;
}

void report_threads(const struct workload *workload)
{
    static const struct contender *const contenders[] = {&mojoshader, &ours_default};
    struct table table = {0};
    table_add_row(&table, "Shaders a second|One thread|Two threads|Gain");
    for (size_t i = 0; i < LENGTH(contenders); i++) {
        double one = 0;
        double two = 0;
        for (uint32_t round = 0; round < workload->rounds; round++) {
            one = fmax(one, shaders_per_second(contenders[i], &workload->shaders, 1));
            two = fmax(two, shaders_per_second(contenders[i], &workload->shaders, 2));
        }
        table_add_row(&table, "%s|%.0f|%.0f|%.2f", contenders[i]->name, one, two, two / one);
    }
    table_print(&table);
}

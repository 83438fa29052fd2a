/* The compiler object: its memory, and that nothing but input and options decides its output. */
#define _DEFAULT_SOURCE
#include "ir/ir.h"
#include "support/counting_allocator.h"
#include "support/translation.h"

#include <sys/mman.h>
#include <unistd.h>

/* Each body is repeated, so that memory runs out in the middle of it too. */
static const char *const shaders[][3] = {
    {"ps_1_1 def c0, 1, .5, 0, 2 tex t0 ",
     "texbeml t1, t0 lrp r0.rgb, t0, t1, r0 +add r0.a, r0, c0 ", ""},
    {"ps_1_4 texcrd r0.xyz, t0 ", "texld r1, r0_dz bem r0.xy, r0, r1 cnd r0, r1, r0, c0 ",
     "texdepth r0"},
    {"vs_1_1 def c9, 1, 2, 3, 4 ", "mov a0.x, r0.x m4x4 r0, v0, c[a0.x + 7] lit r0, -r0 ",
     "mov oPos, r0 mov oD0, r0 mov oPts, v1.x"},
    {"vs_3_0 dcl_position v0 dcl_position o0 dcl_tangent o1 dcl_cube s1 ",
     "loop aL, i0 setp_lt p0, r0, v[aL] (p0) texldl r0, r0, s1 mov o[aL], r0 breakp p0.x endloop ",
     "add o0, o0, c3000"},
    {"ps_3_0 dcl_texcoord v0 dcl_2d s0 ",
     "if_lt r0.x, v0.y texld r1, v0, s0 else rsq r1.x, r0.y endif callnz l0, b1 ",
     "mov oC0, r0 ret label l0 rep i1 mad r0, r0, -r1, c0 texkill r0 endrep ret"},
};

static const dx9spv_options option_sets[] = {
    {0},
    {.float_mode = DX9SPV_FLOAT_STRICT,
     .flags = DX9SPV_OPTION_DEBUG_NAMES | DX9SPV_OPTION_VERIFY,
     .specialized_state = DX9SPV_STATE_ALL},
    {.flags = DX9SPV_OPTION_PACKED_CONSTANTS | DX9SPV_OPTION_SEPARATE_SAMPLERS,
     .features = DX9SPV_FEATURE_DEMOTE | DX9SPV_FEATURE_CLIP_DISTANCE,
     .uniform_state = DX9SPV_STATE_ALL},
};

struct job {
    const void *bytecode;
    size_t size;
    const dx9spv_options *options;
    const dx9spv_module *wanted; /* from a fresh compiler */
};

static void for_each_job(dx9spv_compiler *used, void (*run)(dx9spv_compiler *, const struct job *))
{
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        char *text = repeat_line(shaders[i][0], shaders[i][1], 24, shaders[i][2]);
        for (size_t j = 0; j < COUNT_OF(option_sets); j++) {
            dx9spv_compiler *fresh = dx9spv_compiler_create(NULL);
            const dx9spv_assembly *assembly = must_assemble(fresh, text);
            struct job job = {assembly->bytecode, assembly->size, &option_sets[j], NULL};
            assert_int_equal(
                dx9spv_compile(fresh, job.bytecode, job.size, job.options, &job.wanted), DX9SPV_OK);
            run(used, &job);
            dx9spv_compiler_destroy(fresh);
        }
        test_free(text);
    }
}

static void gives_wanted_words(dx9spv_compiler *compiler, const struct job *job)
{
    const dx9spv_module *module;
    assert_int_equal(dx9spv_compile(compiler, job->bytecode, job->size, job->options, &module),
                     DX9SPV_OK);
    assert_same_words(module, job->wanted);
    assert_int_equal(module->bytecode_size, job->wanted->bytecode_size);
    assert_string_equal(dx9spv_compiler_error(compiler), "");
}

static void reuse(dx9spv_compiler *used, const struct job *job)
{
    gives_wanted_words(used, job);
    gives_wanted_words(used, job);
    must_fail(used, job->bytecode, job->size - 4, job->options, DX9SPV_ERROR_INVALID_INPUT, "ends");
    gives_wanted_words(used, job);
}

static void a_used_compiler_gives_the_words_of_a_fresh_one(void **state)
{
    for_each_job(*state, reuse);
}

/* Returns whether the call came that was to fail. */
static bool fail_allocation(const struct job *job, size_t call, bool keep_failing)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    counter.fail_at = call;
    counter.keep_failing = keep_failing;
    dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
    assert_int_equal(compiler == NULL, counter.failures);
    if (compiler) {
        const dx9spv_module *module;
        const char *text = NULL;
        dx9spv_result result =
            dx9spv_compile(compiler, job->bytecode, job->size, job->options, &module);
        assert_int_equal(module == NULL, result != DX9SPV_OK);
        result = module ? dx9spv_print_ir(compiler, &text) : result;
        assert_int_equal(result, counter.failures ? DX9SPV_ERROR_OUT_OF_MEMORY : DX9SPV_OK);
        assert_string_equal(dx9spv_compiler_error(compiler), text ? "" : "out of memory");
        counter.fail_at = 0;
        counter.keep_failing = false;
        gives_wanted_words(compiler, job);
    }
    dx9spv_compiler_destroy(compiler);
    assert_int_equal(counter.live_blocks, 0);
    return counter.failures;
}

static void fail_each_allocation(dx9spv_compiler *used, const struct job *job)
{
    (void)used;
    size_t call = 1;
    while (fail_allocation(job, call, false) && fail_allocation(job, call, true))
        call++;
    assert_true(call > 8);
}

static void any_allocation_may_fail(void **state)
{
    for_each_job(*state, fail_each_allocation);
}

static size_t first_node_capacity(void)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    struct ir ir;
    assert_true(ir_init(&ir, &counter.allocator));
    const size_t capacity = ir.node_memory.capacity / sizeof(struct ir_node);
    ir_free(&ir);
    return capacity;
}

/* Each instruction in front adds one node, so the nodes run out at every step of the body. */
static void the_nodes_may_run_out_anywhere(void **state)
{
    const size_t capacity = first_node_capacity();
    for (size_t padding = 0; padding < capacity; padding++) {
        char *text = repeat_line("ps_3_0 dcl_color v0 mov r0, v0 ", "frc r0, r0 ", padding,
                                 "loop aL, i0 if_lt r0.x, c[aL].y texldp r1.xy, v0, s0 else "
                                 "nrm r1.xyz, -r0 break endif rsq r1.w, r1.x rcp r0.x, r1.w "
                                 "texkill r1 endloop mad oC0, r0, -r1, c1");
        const dx9spv_assembly *assembly = must_assemble(*state, text);
        struct job job = {assembly->bytecode, assembly->size, &option_sets[1], NULL};
        assert_int_equal(dx9spv_compile(*state, job.bytecode, job.size, job.options, &job.wanted),
                         DX9SPV_OK);

        struct counting_allocator counter;
        counting_allocator_init(&counter);
        dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
        /* A long shader of few values leaves only the nodes to grow. */
        char *moves = repeat_line("ps_3_0 dcl_color v0 rep i0 if b0 endif endrep ", "mov r0, r1 ",
                                  capacity * 2, "");
        const dx9spv_assembly *warm_up = must_assemble(compiler, moves);
        const dx9spv_module *module;
        assert_false(dx9spv_compile(compiler, warm_up->bytecode, warm_up->size, NULL, &module));
        counter.fail_at = counter.calls + 1;
        must_fail(compiler, job.bytecode, job.size, job.options, DX9SPV_ERROR_OUT_OF_MEMORY,
                  "out of memory");
        gives_wanted_words(compiler, &job);
        dx9spv_compiler_destroy(compiler);
        assert_int_equal(counter.live_blocks, 0);
        test_free(moves);
        test_free(text);
    }
}

static void a_warm_compiler_allocates_nothing(void **state)
{
    (void)state;
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    dx9spv_compiler *compiler = dx9spv_compiler_create(&counter.allocator);
    for_each_job(compiler, reuse);
    const size_t calls = counter.calls;
    for_each_job(compiler, reuse);
    assert_int_equal(counter.calls, calls);
    dx9spv_compiler_destroy(compiler);
    assert_int_equal(counter.live_blocks, 0);
}

static void compile_before_guard_page(dx9spv_compiler *used, const struct job *job)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t room = (job->size / page + 2) * page;
    char *pages =
        mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED && mprotect(pages + room, page, PROT_NONE) == 0);
    for (size_t gap = 0; gap < 4; gap++) {
        struct job moved = *job;
        moved.bytecode = memcpy(pages + room - job->size - gap, job->bytecode, job->size);
        moved.size = job->size + gap;
        gives_wanted_words(used, &moved);
        moved.size = DX9SPV_UNKNOWN_SIZE;
        gives_wanted_words(used, &moved);
    }
    for (size_t size = 0; size < job->size && size < 200; size++)
        must_fail(used, memcpy(pages + room - size, job->bytecode, size), size, job->options,
                  DX9SPV_ERROR_INVALID_INPUT, "byte ");
    munmap(pages, room + page);
}

static void input_may_be_unaligned_or_of_unknown_size_and_is_not_overread(void **state)
{
    for_each_job(*state, compile_before_guard_page);
}

static void missing_arguments_are_refused(void **state)
{
    static const uint8_t empty_ps_2_0[] = {0x00, 0x02, 0xff, 0xff, 0xff, 0xff, 0x00, 0x00};
    const dx9spv_module *module;
    const char *text;
    assert_int_equal(dx9spv_compile(NULL, empty_ps_2_0, 8, NULL, &module),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_string_equal(dx9spv_compiler_error(NULL), "there is no compiler");
    assert_null(dx9spv_compiler_diagnostic(NULL, 0));
    assert_int_equal(dx9spv_compile(*state, empty_ps_2_0, 8, NULL, NULL),
                     DX9SPV_ERROR_INVALID_ARGUMENT);
    must_fail(*state, NULL, 8, NULL, DX9SPV_ERROR_INVALID_ARGUMENT, "the bytecode is NULL");
    assert_int_equal(dx9spv_print_ir(*state, &text), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_null(text);

    assert_int_equal(dx9spv_compile(*state, empty_ps_2_0, 8, NULL, &module), DX9SPV_OK);
    assert_int_equal(dx9spv_print_ir(NULL, &text), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_print_ir(*state, NULL), DX9SPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dx9spv_print_ir(*state, &text), DX9SPV_OK);
}

static void an_allocator_needs_both_functions_or_neither(void **state)
{
    (void)state;
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    counter.allocator.release = NULL;
    assert_null(dx9spv_compiler_create(&counter.allocator));
    dx9spv_compiler *compiler = dx9spv_compiler_create(&(dx9spv_allocator){0});
    assert_non_null(compiler);
    dx9spv_compiler_destroy(compiler);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_used_compiler_gives_the_words_of_a_fresh_one),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(the_nodes_may_run_out_anywhere),
        cmocka_unit_test(a_warm_compiler_allocates_nothing),
        cmocka_unit_test(input_may_be_unaligned_or_of_unknown_size_and_is_not_overread),
        cmocka_unit_test(missing_arguments_are_refused),
        cmocka_unit_test(an_allocator_needs_both_functions_or_neither),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}

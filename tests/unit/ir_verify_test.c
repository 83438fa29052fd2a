/* The IR verifier passes a sound function, and names each way of breaking it. */
#include "ir/flow.h"
#include "ir/vectors.h"
#include "spirv/spirv.h"
#include "support/counting_allocator.h"
#include "support/unit.h"

/* if (x < 1) inner = floor(x); loop { sum += merged; if (x < 1) break; } output result */
struct function {
    struct counting_allocator counter;
    struct ir ir;
    struct ir_if branch;
    struct ir_loop loop;
    ir_ref vector, x, is_small, inner, merged, sum, next_sum, edges, result;
};

static int build(void **state)
{
    struct function *f = *state = test_calloc(1, sizeof(*f));
    struct ir *ir = &f->ir;
    counting_allocator_init(&f->counter);
    assert_true(ir_init(ir, &f->counter.allocator));
    ir_reset(ir, true);
    f->vector = ir_input(ir, ir_type_of(IR_FLOAT, 4))->node;
    f->x = ir_extract(ir, f->vector, 1);
    f->is_small = ir_compare(ir, IR_LESS, f->x, IR_ONE);
    ir_begin_if(ir, &f->branch, f->is_small);
    f->inner = ir_apply(ir, IR_FLOOR, f->x);
    ir_end_if(ir, &f->branch);
    f->merged = ir_merge_values(ir, &f->branch, f->x, f->inner);

    ir_begin_loop(ir, &f->loop);
    f->sum = ir_loop_phi(ir, &f->loop, IR_ZERO);
    f->edges = ir_add_edge(ir, 0, f->sum);
    ir_begin_loop_body(ir, &f->loop, IR_TRUE);
    f->next_sum = ir_add(ir, f->sum, f->merged);
    f->edges = ir_add_edge(ir, f->edges, f->next_sum);
    ir_break_if(ir, &f->loop, f->is_small);
    ir_set_next_value(ir, f->sum, f->next_sum);
    ir_end_loop(ir, &f->loop);
    f->result = ir_apply(ir, IR_FRACTION, ir_merge_edges(ir, f->edges, IR_FLOAT));
    ir_output(ir, f->result);
    return 0;
}

static int destroy(void **state)
{
    struct function *f = *state;
    ir_free(&f->ir);
    test_free(f);
    return 0;
}

static void must_find(struct function *f, ir_ref culprit, const char *part)
{
    uint32_t index;
    assert_true(ir_mark_live(&f->ir));
    const char *fault = ir_verify(&f->ir, &index);
    if (!fault || !strstr(fault, part))
        fail_msg("wanted '%s', got '%s'", part, fault ? fault : "no fault");
    assert_int_equal(index, ir_index(culprit));
}

static void must_pass(struct function *f)
{
    uint32_t index;
    assert_true(ir_mark_live(&f->ir));
    assert_null(ir_verify(&f->ir, &index));
}

/* Gives one operand of `user` another value for a while. */
static void swap_in(struct function *f, ir_ref user, uint32_t which, ir_ref value, const char *part)
{
    ir_ref *operand = &ir_node(&f->ir, user)->operands[which];
    const ir_ref sound = *operand;
    *operand = value;
    must_find(f, user, part);
    *operand = sound;
    must_pass(f);
}

static void operands_must_exist_and_agree_with_their_nodes(void **state)
{
    struct function *f = *state;
    swap_in(f, f->result, 0, 0, "an operand is missing");
    swap_in(f, f->result, 0, f->x | IR_IS_FINITE, "disagrees with its node");
    swap_in(f, f->result, 0, f->vector | 1, "disagrees with its node");
}

static void definitions_must_dominate_their_uses(void **state)
{
    struct function *f = *state;
    swap_in(f, f->result, 0, f->inner, "does not dominate");
    swap_in(f, f->result, 0, f->next_sum, "does not dominate");
    swap_in(f, f->result, 0, f->result, "does not dominate");
    ir_node(&f->ir, f->inner)->head |= IR_AT_ENTRY << IR_PLACE_SHIFT;
    must_find(f, f->inner, "does not dominate");
}

static void phis_must_match_the_ways_into_their_block(void **state)
{
    struct function *f = *state;
    const ir_ref exit_phi = ir_node(&f->ir, f->result)->operands[0];
    swap_in(f, f->merged, 0, f->inner, "a phi does not match");
    swap_in(f, f->merged, 2, f->vector, "a phi does not match");
    swap_in(f, f->merged, 1, f->x, "a phi does not match");
    swap_in(f, exit_phi, 0, ir_node(&f->ir, f->edges)->operands[2], "a phi does not match");
    ir_node(&f->ir, f->edges)->operands[0] = f->inner;
    must_find(f, exit_phi, "a phi does not match");
}

static void blocks_must_be_whole_and_reachable(void **state)
{
    struct function *f = *state;
    const ir_ref merge_statement = f->branch.waiting_branch - (1 << IR_INDEX_SHIFT);
    swap_in(f, merge_statement, 0, f->x, "a target is no block");
    swap_in(f, f->branch.waiting_branch, 0, f->x, "the types do not fit");
    ir_node(&f->ir, f->branch.waiting_branch)->operands[1] = f->branch.merge;
    must_find(f, f->branch.scope, "unreachable");
    *ir_node(&f->ir, f->branch.waiting_branch) = f->ir.nodes[0];
    must_find(f, f->branch.scope, "do not alternate");
}

static void types_must_fit_their_operations(void **state)
{
    struct function *f = *state;
    const uint32_t pair = ir_type_of(IR_FLOAT, 2);
    const struct ir_node misfits[] = {
        {ir_head(IR_ADD, 2, IR_FLOAT), 0, {f->x, f->vector}},
        {ir_head(IR_LESS, 2, IR_FLOAT), 0, {f->x, f->x}},
        {ir_head(IR_INT_EQUAL, 2, IR_BOOL), 0, {f->x, IR_INT_ZERO}},
        {ir_head(IR_NOT, 1, IR_BOOL), 0, {f->x}},
        {ir_head(IR_INT_ADD, 2, IR_INT), 0, {IR_INT_ZERO, IR_TRUE}},
        {ir_head(IR_FLOAT_TO_INT, 1, IR_INT), 0, {IR_INT_ZERO}},
        {ir_head(IR_INT_TO_FLOAT, 1, IR_FLOAT), 0, {f->x}},
        {ir_head(IR_CONSTRUCT_2, 2, pair), 0, {f->x, f->vector}},
        {ir_head(IR_CONSTRUCT_2, 2, pair), 0, {f->x, IR_TRUE}},
        {ir_head(IR_EXTRACT, 1, IR_FLOAT), 4, {f->vector}},
        {ir_head(IR_EXTRACT, 1, IR_FLOAT), 0, {f->x}},
        {ir_head(IR_SHUFFLE_2, 2, pair), 8, {f->vector, f->vector}},
        {ir_head(IR_SCALE, 2, IR_FLOAT), 0, {f->x, f->x}},
        {ir_head(IR_DOT, 2, IR_FLOAT), 0, {f->vector, ir_one(3)}},
        {ir_head(IR_ANY, 1, IR_BOOL), 0, {IR_TRUE}},
        {ir_head(IR_SELECT, 3, pair), 0, {IR_TRUE, ir_one(2), ir_zero(2)}},
        {ir_head(IR_OUTPUT, 1, IR_NO_TYPE), 0, {f->x}},
        {ir_head(IR_LOAD, 1, ir_type(f->vector)), 0, {f->x}},
    };
    const ir_ref last = ir_append(&f->ir, f->ir.nodes[0]);
    for (size_t i = 0; i < COUNT_OF(misfits); i++) {
        *ir_node(&f->ir, last) = misfits[i];
        must_pass(f);
        ir_node(&f->ir, last)->head |= IR_HAS_EFFECT;
        must_find(f, last, "the types do not fit");
    }
}

static void an_image_must_be_loaded_in_the_block_that_samples_it(void **state)
{
    struct function *f = *state;
    const ir_ref texture = ir_declare(&f->ir, IR_STORAGE_TEXTURE, IR_NO_TYPE)->node;
    const ir_ref texel = ir_sample_color(&f->ir, texture, f->vector);
    ir_output(&f->ir, texel);
    must_pass(f);
    ir_node(&f->ir, texel)->head = ir_head(IR_SAMPLE_COLOR, 2, ir_type(texel));
    must_find(f, texel, "outside the block that loads it");
}

static void the_emitter_notices_a_section_that_outgrows_its_room(void **state)
{
    struct function *f = *state;
    struct ir_variable *texture = ir_declare(&f->ir, IR_STORAGE_TEXTURE, IR_NO_TYPE);
    texture->flags = IR_SEPARATE_SAMPLER;
    ir_ref texel = f->vector;
    for (uint32_t i = 0; i < 200; i++)
        texel = ir_sample(&f->ir, texture->node, IR_SAMPLE_PLAIN, texel, 0, 0);
    ir_output(&f->ir, texel);
    must_pass(f);
    struct buffer words = {.allocator = &f->counter.allocator};
    struct spirv_output output;
    assert_int_equal(spirv_emit(&f->ir, 0x10000, &words, &output), DX9SPV_OK);
    f->ir.sample_count = 0; /* the buffer keeps the true size */
    assert_int_equal(spirv_emit(&f->ir, 0x10000, &words, &output), DX9SPV_ERROR_INTERNAL);
    buffer_free(&words);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(operands_must_exist_and_agree_with_their_nodes, build,
                                        destroy),
        cmocka_unit_test_setup_teardown(definitions_must_dominate_their_uses, build, destroy),
        cmocka_unit_test_setup_teardown(phis_must_match_the_ways_into_their_block, build, destroy),
        cmocka_unit_test_setup_teardown(blocks_must_be_whole_and_reachable, build, destroy),
        cmocka_unit_test_setup_teardown(types_must_fit_their_operations, build, destroy),
        cmocka_unit_test_setup_teardown(an_image_must_be_loaded_in_the_block_that_samples_it, build,
                                        destroy),
        cmocka_unit_test_setup_teardown(the_emitter_notices_a_section_that_outgrows_its_room, build,
                                        destroy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

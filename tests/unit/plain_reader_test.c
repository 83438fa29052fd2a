/* Whatever the quick way through bytecode takes, the reader takes too, and as the same. */
#include "bytecode/plain.h"
#include "support/counting_allocator.h"
#include "support/random.h"
#include "support/unit.h"

enum { TOKEN_COUNT = 24, TRIAL_COUNT = 40000 };

/* Instructions that are well formed, but for one flipped bit. Returns the size in bytes. */
static size_t write_tokens(struct random *random, uint8_t *bytes)
{
    const struct profile_info *profile = &profile_table[random_below(random, PROFILE_COUNT)];
    uint32_t tokens[TOKEN_COUNT + 8] = {profile->version_token};
    uint32_t count = 1;
    while (count < TOKEN_COUNT) {
        uint32_t opcode = random_below(random, OP_PHASE);
        if (count < 8)
            opcode = random_chance(random, 50) ? OP_DCL : OP_DEF;
        const struct opcode_info *info = &opcode_table[opcode];
        const uint32_t length = (uint32_t)info->has_destination + info->literal_count +
                                info->source_count[profile->encoding];
        tokens[count++] = opcode | (profile->encoding >= ENCODING_2_X ? length << LENGTH_SHIFT : 0);
        for (uint32_t i = 0; i < length; i++)
            tokens[count++] = (random_word(random) | OPERAND_MARK) & ~OPERAND_RELATIVE;
    }
    tokens[count++] = TOKEN_END;
    const uint32_t flipped = 1 + random_below(random, count - 1);
    tokens[flipped] ^= 1U << random_below(random, 32);
    for (uint32_t i = 0; i < count * TOKEN_SIZE; i++)
        bytes[i] = (uint8_t)(tokens[i / TOKEN_SIZE] >> 8 * (i % TOKEN_SIZE));
    return (size_t)(count - random_below(random, 8)) * TOKEN_SIZE;
}

/* Returns how many instructions the list has. */
static size_t reader_agrees(struct reader *reader, const struct buffer *list)
{
    const struct instruction *quick = list->data;
    const size_t count = list->size / sizeof(*quick);
    for (size_t i = 0; i < count; i++, quick++) {
        struct instruction slow;
        assert_int_equal(read_instruction(reader, &slow), READ_INSTRUCTION);
        assert_int_equal(quick->opcode, slow.opcode);
        assert_int_equal(quick->offset, slow.offset);
        assert_int_equal(quick->source_count, slow.source_count);
        assert_false(slow.token & INSTRUCTION_PREDICATED);
        assert_int_equal(quick->token, slow.token);
        for (uint32_t word = 1; word < 2 + slow.source_count; word++) {
            assert_false(slow.words[word] & OPERAND_RELATIVE);
            assert_int_equal(quick->words[word], slow.words[word]);
        }
        for (uint32_t word = 0; word < opcode_table[slow.opcode].literal_count; word++)
            assert_int_equal(quick->literals[word], slow.literals[word]);
    }
    return count;
}

static void plain_instructions_are_what_the_reader_gives(void **state)
{
    (void)state;
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    struct diagnostics diagnostics;
    diagnostics_init(&diagnostics, &counter.allocator);
    struct random random = {1};
    struct plain_forms forms = {0};
    size_t total = 0;
    for (uint32_t trial = 0; trial < TRIAL_COUNT; trial++) {
        uint8_t bytes[(TOKEN_COUNT + 8) * TOKEN_SIZE];
        struct reader quick;
        assert_true(reader_open(&quick, bytes, write_tokens(&random, bytes), &diagnostics));
        quick.is_capped = trial % 2;
        struct reader slow = quick;
        struct instruction room[2][TOKEN_COUNT];
        const size_t capacity = (1 + random_below(&random, TOKEN_COUNT)) * sizeof(room[0][0]);
        struct buffer declarations = {.data = room[0], .capacity = capacity};
        struct buffer code = {.data = room[1], .capacity = capacity};
        read_plain_instructions(&quick, &forms, &declarations, &code);
        assert_true(declarations.size <= capacity && code.size <= capacity);
        total += reader_agrees(&slow, &declarations);
        total += reader_agrees(&slow, &code);
        assert_int_equal(quick.offset, slow.offset);
    }
    assert_true(total > (size_t)2 * TRIAL_COUNT);
    diagnostics_free(&diagnostics);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_instructions_are_what_the_reader_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Changes bytecode an instruction or a field at a time, since a change of raw bytes seldom gets
 * past the reader. It knows the encoding, and nothing of what makes sense. */
#include "bytecode/reader.h"
#include "fuzzer.h"
#include "support/random.h"

enum { MAX_INSTRUCTIONS = 512, MAX_TOKENS = 16, SEED_WORDS = 2 };

struct shader {
    struct random random;
    enum profile profile;
    uint32_t count;
    struct instruction code[MAX_INSTRUCTIONS];
};

static uint32_t below(struct shader *shader, uint32_t limit)
{
    return random_below(&shader->random, limit);
}

static void *allocate_nothing(void *context, size_t size)
{
    (void)context;
    (void)size;
    return NULL;
}

/* Keeps the instructions up to the first fault, and drops the comments. */
static bool decode(struct shader *shader, const uint8_t *data, size_t size)
{
    const dx9spv_allocator no_memory = {.allocate = allocate_nothing};
    struct diagnostics diagnostics;
    struct reader reader;
    diagnostics_init(&diagnostics, &no_memory);
    if (!reader_open(&reader, data, size, &diagnostics))
        return false;
    shader->profile = reader.profile;
    while (shader->count < MAX_INSTRUCTIONS &&
           read_instruction(&reader, &shader->code[shader->count]) == READ_INSTRUCTION)
        shader->count++;
    return true;
}

static uint32_t *encode_operand(uint32_t *words, enum profile profile, uint32_t token,
                                uint32_t address)
{
    *words++ = token | OPERAND_MARK;
    if ((token & OPERAND_RELATIVE) && has_address_tokens(profile))
        *words++ = address | OPERAND_MARK;
    return words;
}

/* Returns the number of words. */
static size_t encode_instruction(uint32_t words[MAX_TOKENS], enum profile profile,
                                 const struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    uint32_t *next = words + 1;
    if (info->kind == KIND_DECLARATION)
        *next++ = instruction->literals[0];
    if (info->has_destination)
        next = encode_operand(next, profile, instruction->destination,
                              instruction->destination_address);
    if (instruction->token & INSTRUCTION_PREDICATED)
        *next++ = instruction->predicate | OPERAND_MARK;
    for (uint32_t i = 0; i < info->source_count[profile_table[profile].encoding]; i++)
        next = encode_operand(next, profile, instruction->sources[i],
                              instruction->source_addresses[i]);
    for (uint32_t i = 0; info->kind == KIND_DEFINITION && i < info->literal_count; i++)
        *next++ = instruction->literals[i];
    const uint32_t count = (uint32_t)(next - words);
    words[0] = (instruction->token & (INSTRUCTION_PREDICATED | INSTRUCTION_COISSUED | 0xff0000)) |
               (has_address_tokens(profile) ? (count - 1) << LENGTH_SHIFT : 0) |
               (instruction->opcode == OP_PHASE ? PHASE_TOKEN : (uint32_t)instruction->opcode);
    return count;
}

/* After the end token comes a new seed for the options. Returns 0 if it does not fit. */
static size_t encode(struct shader *shader, uint8_t *data, size_t room)
{
    uint32_t words[2 + MAX_INSTRUCTIONS * MAX_TOKENS + SEED_WORDS];
    size_t count = 0;
    words[count++] = profile_table[shader->profile].version_token;
    for (uint32_t i = 0; i < shader->count; i++)
        count += encode_instruction(words + count, shader->profile, &shader->code[i]);
    words[count++] = TOKEN_END;
    for (uint32_t i = 0; i < SEED_WORDS; i++)
        words[count++] = random_word(&shader->random);
    if (count * TOKEN_SIZE > room)
        return 0;
    memcpy(data, words, count * TOKEN_SIZE);
    return count * TOKEN_SIZE;
}

static void insert(struct shader *shader, uint32_t at, struct instruction instruction)
{
    if (shader->count == MAX_INSTRUCTIONS || at > shader->count)
        return;
    memmove(&shader->code[at + 1], &shader->code[at], (shader->count++ - at) * sizeof(instruction));
    shader->code[at] = instruction;
}

static uint32_t any_register(struct shader *shader)
{
    static const uint32_t index_limits[] = {1, 2, 4, 4, 4, 18, 260, REGISTER_INDEX_COUNT};
    const uint32_t type = below(shader, below(shader, 3) ? REGISTER_RASTER_OUT : 20);
    const uint32_t limit = index_limits[below(shader, COUNT_OF(index_limits))];
    return register_token((enum register_type)type, below(shader, limit));
}

static void change_operand(struct shader *shader, uint32_t *token, uint32_t *address)
{
    enum { REGISTER_BITS = 0x70001fff };
    const struct instruction *other = &shader->code[below(shader, shader->count)];
    switch (below(shader, 8)) {
    case 0:
    case 1:
        *token = (*token & ~(uint32_t)REGISTER_BITS) | any_register(shader);
        break;
    case 2:
    case 3:
        *token = (*token & ~(uint32_t)REGISTER_BITS) | (other->destination & REGISTER_BITS);
        break;
    case 4:
        *token ^= below(shader, 16) << MODIFIER_SHIFT;
        break;
    case 5:
        *token ^= OPERAND_RELATIVE;
        *address = register_token(below(shader, 2) ? REGISTER_LOOP : REGISTER_ADDRESS, 0);
        break;
    default:
        *token ^= below(shader, 256) << SWIZZLE_SHIFT;
    }
}

static void change_field(struct shader *shader, struct instruction *instruction)
{
    static const uint32_t literals[] = {0,          1,          0x3f800000, 0xbf800000, 0x3f000000,
                                        0x80000000, 0x7f800000, 0x7fc00000, 0x7f7fffff, 0x00800000};
    const uint32_t source = below(shader, 1 + below(shader, MAX_SOURCES));
    const enum opcode opcode = (enum opcode)below(shader, OPCODE_COUNT);
    switch (below(shader, 10)) {
    case 0:
    case 1:
        if (opcode_table[opcode].has_destination &&
            opcode_table[instruction->opcode].kind != KIND_FLOW)
            instruction->opcode = opcode;
        break;
    case 2:
        instruction->token ^= below(shader, 2) ? INSTRUCTION_PREDICATED : INSTRUCTION_COISSUED;
        instruction->predicate = register_token(REGISTER_PREDICATE, 0) | below(shader, 256) << 16;
        break;
    case 3:
        instruction->token ^= below(shader, 8) << CONTROL_SHIFT;
        break;
    case 4:
        instruction->literals[source] = below(shader, 2)
                                            ? literals[below(shader, COUNT_OF(literals))]
                                            : random_word(&shader->random) & 0xf80f000f;
        break;
    case 5:
    case 6:
        change_operand(shader, &instruction->destination, &instruction->destination_address);
        break;
    default:
        change_operand(shader, &instruction->sources[source],
                       &instruction->source_addresses[source]);
    }
}

static struct instruction flow(enum opcode opcode, uint32_t first, uint32_t second)
{
    return (struct instruction){
        .opcode = opcode, .token = COMPARISON_LT << CONTROL_SHIFT, .sources = {first, second}};
}

/* Puts flow control around the instructions from `first` to before `end`. */
static void enclose(struct shader *shader, uint32_t first, uint32_t end)
{
    const uint32_t count = register_token(REGISTER_CONST_INT, below(shader, 2));
    const uint32_t condition =
        register_token(below(shader, 2) ? REGISTER_PREDICATE : REGISTER_CONST_BOOL, 0);
    const uint32_t r0 = register_token(REGISTER_TEMP, 0);
    const uint32_t c0 = register_token(REGISTER_CONST, 0);
    const struct instruction shapes[][3] = {
        {flow(OP_IF, condition, 0), flow(OP_ELSE, 0, 0), flow(OP_ENDIF, 0, 0)},
        {flow(OP_IF_COMP, r0, c0), flow(OP_ELSE, 0, 0), flow(OP_ENDIF, 0, 0)},
        {flow(OP_REP, count, 0), flow(OP_BREAK, 0, 0), flow(OP_ENDREP, 0, 0)},
        {flow(OP_REP, count, 0), flow(OP_BREAKP, condition, 0), flow(OP_ENDREP, 0, 0)},
        {flow(OP_LOOP, register_token(REGISTER_LOOP, 0), count), flow(OP_BREAK_COMP, r0, c0),
         flow(OP_ENDLOOP, 0, 0)},
    };
    const struct instruction *shape = shapes[below(shader, COUNT_OF(shapes))];
    insert(shader, end, shape[2]);
    if (below(shader, 2))
        insert(shader, first + below(shader, end - first + 1), shape[1]);
    insert(shader, first, shape[0]);
}

/* Copies the instructions from `first` to before `end` into a subroutine, and calls it. */
static void outline(struct shader *shader, uint32_t first, uint32_t end)
{
    const uint32_t label = register_token(REGISTER_LABEL, below(shader, 32));
    const uint32_t at = below(shader, shader->count + 1);
    insert(shader, shader->count, flow(OP_LABEL, label, 0));
    for (uint32_t i = first; i < end; i++)
        insert(shader, shader->count, shader->code[i]);
    insert(shader, at,
           flow(below(shader, 2) ? OP_CALL : OP_CALLNZ, label,
                register_token(REGISTER_CONST_BOOL, 0)));
}

static void mutate(struct shader *shader)
{
    const uint32_t first = below(shader, shader->count);
    const uint32_t end = first + below(shader, shader->count - first + 1);
    const uint32_t choice = below(shader, 32);
    if (choice == 0) {
        shader->profile = (enum profile)below(shader, PROFILE_COUNT);
    } else if (choice == 1) {
        outline(shader, first, end);
    } else if (choice < 5) {
        enclose(shader, first, end);
    } else if (choice < 8) {
        memmove(&shader->code[first], &shader->code[end],
                (shader->count - end) * sizeof(*shader->code));
        shader->count -= end - first;
    } else if (choice < 13) {
        insert(shader, below(shader, shader->count + 1), shader->code[first]);
    } else {
        change_field(shader, &shader->code[first]);
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    struct shader shader = {.random = {seed}};
    if (below(&shader, 4) == 0 || !decode(&shader, data, size))
        return LLVMFuzzerMutate(data, size, room);
    for (uint32_t left = 1 + below(&shader, 3); left; left--)
        mutate(&shader);
    const size_t new_size = encode(&shader, data, room);
    return new_size ? new_size : LLVMFuzzerMutate(data, size, room);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *donor,
                                 size_t donor_size, uint8_t *out, size_t room, unsigned seed)
{
    struct shader shader = {.random = {seed}};
    struct shader other = {0};
    if (!decode(&shader, data, size) || !decode(&other, donor, donor_size))
        return 0;
    uint32_t at = below(&shader, shader.count + 1);
    const uint32_t first = below(&shader, 2) ? below(&shader, other.count) : 0;
    const uint32_t end = other.count - below(&shader, 2) * below(&shader, other.count - first);
    for (uint32_t i = first; i < end; i++)
        insert(&shader, at++, other.code[i]);
    return encode(&shader, out, room);
}

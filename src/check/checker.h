/* The state of one dx9spv_check. Its parts each see every instruction once, in order. */
#ifndef DX9SPV_CHECK_CHECKER_H
#define DX9SPV_CHECK_CHECKER_H

#include "bytecode/names.h"
#include "bytecode/rules.h"

enum rule {
    RULE_INSTRUCTION,
    RULE_REGISTER_TYPE,
    RULE_REGISTER_COUNT,
    RULE_ADDRESSING,
    RULE_MODIFIER,
    RULE_WRITE_MASK,
    RULE_SWIZZLE,
    RULE_READ_PORTS,
    RULE_OVERLAP,
    RULE_PREDICATION,
    RULE_DECLARATION,
    RULE_ORDER,
    RULE_PHASE,
    RULE_CO_ISSUE,
    RULE_FLOW,
    RULE_NESTING,
    RULE_SLOTS,
    RULE_OUTPUT,
    RULE_UNSET,
    RULE_CAPS,
    RULE_COUNT,
};

struct checked_operand {
    uint32_t token; /* 0 where the instruction has no such operand */
    uint32_t address;
    uint32_t offset;
    enum register_type type; /* with the four banks of c# as one */
    uint32_t number;
};

/* An instruction with its operands by position. */
struct checked_instruction {
    struct instruction raw;
    const char *name;
    enum opcode_kind kind;
    bool writes; /* its destination, which texkill only reads */
    struct checked_operand operands[OPERAND_POSITIONS];
    uint32_t predicate_offset;
};

/* The open blocks and calls around an instruction. */
struct depth {
    uint8_t of[NESTING_KINDS];
    bool lacks_counter; /* on some way here, no loop has set aL */
};

enum label_state { LABEL_MISSING, LABEL_AHEAD, LABEL_PASSED };

struct block {
    uint32_t offset;
    uint8_t opcode; /* that opened it, or OP_ELSE once that is seen */
    struct depth outside;
};

struct flow_check {
    struct depth depth;
    uint32_t block_count;
    struct block blocks[DX9SPV_MAX_NESTING];
    uint32_t static_count;
    uint32_t label_offset; /* of the current subroutine; 0 in the main program */
    bool has_returned;
    bool has_begun;
    uint8_t label_states[REGISTER_INDEX_COUNT];
    struct depth label_depths[REGISTER_INDEX_COUNT]; /* the deepest of the calls to each */
};

/* No profile has more of a register that is declared or written. */
enum { TRACKED_REGISTERS = 32 };

struct checker {
    struct diagnostics *diagnostics;
    enum profile profile;
    const char *profile_name;
    const struct profile_rules *rules;
    const struct register_rules *registers[REGISTER_TYPE_COUNT];
    uint32_t caps_named; /* a set of cap */

    /* Known from a first look at the whole shader. */
    bool has_dcl;
    bool has_phase;

    struct checked_instruction previous; /* zeroed before the first */
    bool has_code;
    uint32_t slots;
    uint32_t texture_slots;
    uint8_t declared[REGISTER_TYPE_COUNT][TRACKED_REGISTERS]; /* write masks */
    uint8_t written[REGISTER_TYPE_COUNT][TRACKED_REGISTERS];
    uint16_t semantics[2][USAGE_COUNT]; /* the usage indices of inputs, then of outputs */

    /* ps_1_x */
    bool is_first_phase;
    bool has_arithmetic; /* in this phase */
    bool has_bem;
    uint32_t divides_by_z;
    uint32_t pad_count;
    uint32_t bump_sources; /* a set of t# */

    struct flow_check flow;
};

/* ---- report.c ---- */

COLD void violate(struct checker *checker, enum rule rule, uint32_t offset, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* What not every device of a profile has. Each is named once. */
enum cap {
    CAP_SWIZZLE,
    CAP_GRADIENTS,
    CAP_PREDICATION,
    CAP_SLOTS,
    CAP_TEMPORARIES,
    CAP_CONSTANTS,
    CAP_NESTING, /* one for each kind */
    CAP_COUNT = CAP_NESTING + NESTING_KINDS,
};

void need_cap(struct checker *checker, enum cap cap, uint32_t offset);

/* Text for a message; it lasts to the end of the expression that makes it. */
struct phrase {
    char text[64];
};

struct phrase register_phrase(const struct checker *checker, uint32_t token);

/* Such as "r# or t#". */
struct phrase types_phrase(const struct checker *checker, uint32_t types);

/* Such as "the second source of lrp". */
struct phrase operand_phrase(const struct checked_instruction *instruction, uint32_t position);

/* ---- The parts ---- */

void check_operands(struct checker *checker, const struct checked_instruction *instruction);
enum swizzle_form swizzle_form(uint32_t token);

void check_register_use(struct checker *checker, const struct checked_instruction *instruction);
void check_outputs_written(struct checker *checker, uint32_t end_offset);

void check_ps_1_x(struct checker *checker, const struct checked_instruction *instruction);
void check_pads_finished(struct checker *checker);

/* Returns false past DX9SPV_MAX_NESTING, where checking cannot go on. */
bool check_flow(struct checker *checker, const struct checked_instruction *instruction);
void check_flow_ended(struct checker *checker);

#endif

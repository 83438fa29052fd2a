/* The IR's operations. */
#ifndef DX9SPV_IR_OPERATIONS_H
#define DX9SPV_IR_OPERATIONS_H

#include <stdint.h>

enum ir_op {
    /* Values that take no operand */
    IR_NOTHING,  /* a node that was taken back */
    IR_CONSTANT, /* literal: the bits */
    IR_CONSTANT_FALSE,
    IR_CONSTANT_TRUE,

    /* Vectors. Those whose length follows their width have an operation for each. */
    IR_CONSTANT_2,
    IR_CONSTANT_3,
    IR_CONSTANT_4,
    IR_CONSTRUCT_2, /* a scalar for each lane */
    IR_CONSTRUCT_3,
    IR_CONSTRUCT_4,
    IR_SHUFFLE_2, /* two vectors; literal: a byte for each lane, counting through both */
    IR_SHUFFLE_3,
    IR_SHUFFLE_4,
    IR_JOIN_2, /* so many scalars and vectors, end to end */
    IR_JOIN_3,
    IR_EXTRACT, /* literal: the lane, in each byte */
    IR_INSERT,  /* scalar, vector; literal: the lane */

    /* Floats */
    IR_NEGATE,
    IR_ABS,
    IR_SIGN,
    IR_FLOOR,
    IR_FRACTION,
    IR_ROUND, /* ties go to even */
    IR_ROOT,
    IR_INVERSE_ROOT,
    IR_EXP2,
    IR_LOG2,
    IR_SIN,
    IR_COS,
    IR_DDX,
    IR_DDY,
    IR_ADD,
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_SCALE, /* vector, scalar */
    IR_DIVIDE,
    IR_MIN, /* min, max and clamp prefer a number to a NaN */
    IR_MAX,
    IR_POWER,
    IR_CROSS,
    IR_CLAMP,
    IR_MIX, /* from, to, amount */
    IR_FUSED_MULTIPLY_ADD,
    IR_DOT,

    /* Booleans */
    IR_LESS,
    IR_LESS_EQUAL,
    IR_EQUAL,
    IR_NOT_EQUAL, /* the only comparison that a NaN passes */
    IR_INT_EQUAL,
    IR_INT_NOT_EQUAL,
    IR_UNSIGNED_LESS,
    IR_NOT,
    IR_AND,
    IR_OR,
    IR_ANY,
    IR_SELECT, /* condition, if true, if false; lane by lane */

    /* Integers */
    IR_INT_ADD,
    IR_INT_AND,
    IR_UNSIGNED_MIN,
    IR_LOWEST_BIT, /* its number; never folded */
    IR_FLOAT_TO_INT,
    IR_INT_TO_FLOAT,
    IR_UNSIGNED_TO_FLOAT,
    IR_BITS_TO_FLOAT,

    /* Control flow */
    IR_BLOCK, /* a block's name, which branches may use before its label */
    IR_LABEL, /* starts a block; literal: where its closed scope ends, if it begins one */
    IR_SELECTION_MERGE,
    IR_LOOP_MERGE, /* the block after the loop, and the one that leads back; literal: a hint */
    IR_BRANCH,
    IR_BRANCH_IF,
    IR_KILL, /* ends its block */
    IR_DEMOTE,
    IR_PHI,          /* two pairs of value and block */
    IR_EDGE,         /* value, block and the next edge */
    IR_PHI_OF_EDGES, /* the first of a list of edges */

    /* Variables */
    IR_VARIABLE,       /* literal: which. For an input or a specialization, also its value */
    IR_OUTPUT,         /* the value; literal: the variable */
    IR_OUTPUT_ELEMENT, /* variable, value; literal: the element */
    IR_LOAD,           /* block; literal: the element, in the array of the node's kind */
    IR_LOAD_INDEXED,   /* block, element */
    IR_SAMPLE_COLOR,   /* the usual IR_SAMPLE; see ir_sample_color */
    IR_SAMPLE,         /* texture, coordinates and what the literal's ir_sample_mode needs */
    IR_TEXTURE_SIZE,

    /* Tables of constants */
    IR_ROW,     /* four constant floats, and the next row */
    IR_TABLE,   /* the first of a list of rows; literal: how many */
    IR_LOOK_UP, /* table, row number */
    IR_OP_COUNT,
};

/* A depth image takes its reference as the third coordinate, and gives a scalar. */
enum ir_sample_mode {
    IR_SAMPLE_PLAIN,
    IR_SAMPLE_BIAS,
    IR_SAMPLE_LEVEL,
    IR_SAMPLE_GRADIENTS,
    IR_SAMPLE_GATHER, /* the red of four texels */
};

/* The values are SPIR-V's. */
enum ir_loop_hint { IR_NO_LOOP_HINT = 0, IR_DO_NOT_UNROLL = 2 };

/* How an operation's operands relate to its result, for the verifier. */
enum ir_signature {
    IR_TAKES_NONE,
    IR_TAKES_PIECES,
    IR_TAKES_LANES,
    IR_TAKES_FLOAT,
    IR_TAKES_SCALE,
    IR_TAKES_DOT,
    IR_TAKES_COMPARE_FLOATS,
    IR_TAKES_COMPARE_INTS,
    IR_TAKES_BOOL,
    IR_TAKES_ANY,
    IR_TAKES_SELECT,
    IR_TAKES_INT,
    IR_TAKES_FROM_FLOAT,
    IR_TAKES_FROM_INT,
    IR_TAKES_BLOCKS,
    IR_TAKES_BRANCH_IF,
    IR_TAKES_PHI,
    IR_TAKES_EDGE,
    IR_TAKES_EDGES,
    IR_TAKES_OUTPUT,
    IR_TAKES_ACCESS,
    IR_TAKES_LOOK_UP,
};

struct ir_op_info {
    char name[19];
    uint8_t signature; /* an ir_signature */
};

extern const struct ir_op_info ir_op_table[IR_OP_COUNT];

#endif

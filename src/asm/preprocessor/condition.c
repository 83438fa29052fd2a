/* The expression after #if: C's, in 64 bits that wrap round. */
#include "asm/preprocessor/state.h"

#include <stdlib.h>

struct pp_value {
    uint64_t bits;
    bool is_unsigned;
};

struct pp_expression {
    struct preprocessor *pp;
    struct pp_token token; /* the next one */
    uint32_t depth;
};

enum pp_operator {
    PP_TIMES,
    PP_DIVIDE,
    PP_REMAINDER,
    PP_PLUS,
    PP_MINUS,
    PP_SHIFT_LEFT,
    PP_SHIFT_RIGHT,
    PP_LESS,
    PP_GREATER,
    PP_AT_MOST,
    PP_AT_LEAST,
    PP_EQUAL,
    PP_UNEQUAL,
    PP_BIT_AND,
    PP_BIT_XOR,
    PP_BIT_OR,
    PP_AND,
    PP_OR,
    PP_CHOOSE,
    PP_NO_OPERATOR,
};

enum { PP_LOWEST_PRECEDENCE = 1, PP_UNARY_PRECEDENCE = 12 };

static const struct {
    char text[3];
    uint8_t precedence;
} pp_operators[PP_NO_OPERATOR + 1] = {
    [PP_TIMES] = {"*", 11},       [PP_DIVIDE] = {"/", 11},   [PP_REMAINDER] = {"%", 11},
    [PP_PLUS] = {"+", 10},        [PP_MINUS] = {"-", 10},    [PP_SHIFT_LEFT] = {"<<", 9},
    [PP_SHIFT_RIGHT] = {">>", 9}, [PP_LESS] = {"<", 8},      [PP_GREATER] = {">", 8},
    [PP_AT_MOST] = {"<=", 8},     [PP_AT_LEAST] = {">=", 8}, [PP_EQUAL] = {"==", 7},
    [PP_UNEQUAL] = {"!=", 7},     [PP_BIT_AND] = {"&", 6},   [PP_BIT_XOR] = {"^", 5},
    [PP_BIT_OR] = {"|", 4},       [PP_AND] = {"&&", 3},      [PP_OR] = {"||", 2},
    [PP_CHOOSE] = {"?", 1},
};

/* ---- Values ---- */

static struct pp_value truth_value(bool truth)
{
    return (struct pp_value){truth, false};
}

static bool is_below_zero(struct pp_value value)
{
    return !value.is_unsigned && value.bits >> 63;
}

static bool is_less_than(struct pp_value left, struct pp_value right)
{
    return is_below_zero(left) != is_below_zero(right) ? is_below_zero(left)
                                                       : left.bits < right.bits;
}

static uint64_t negated_if(bool condition, uint64_t bits)
{
    return condition ? 0 - bits : bits;
}

static uint64_t divide_values(struct pp_value left, struct pp_value right, bool wants_remainder)
{
    const uint64_t dividend = negated_if(is_below_zero(left), left.bits);
    const uint64_t divisor = negated_if(is_below_zero(right), right.bits);
    if (!divisor)
        return 0;
    if (wants_remainder)
        return negated_if(is_below_zero(left), dividend % divisor);
    return negated_if(is_below_zero(left) != is_below_zero(right), dividend / divisor);
}

static struct pp_value shift_value(struct pp_value value, uint64_t count, bool is_to_the_left)
{
    const uint64_t fill = !is_to_the_left && is_below_zero(value) ? UINT64_MAX : 0;
    if (count >= 64)
        value.bits = fill;
    else
        value.bits = is_to_the_left ? value.bits << count : ((value.bits ^ fill) >> count) ^ fill;
    return value;
}

static struct pp_value combine_values(enum pp_operator operation, struct pp_value left,
                                      struct pp_value right)
{
    if (operation == PP_SHIFT_LEFT || operation == PP_SHIFT_RIGHT)
        return shift_value(left, right.bits, operation == PP_SHIFT_LEFT);
    const bool is_unsigned = left.is_unsigned || right.is_unsigned;
    left.is_unsigned = right.is_unsigned = is_unsigned;
    switch (operation) {
    case PP_TIMES:
        return (struct pp_value){left.bits * right.bits, is_unsigned};
    case PP_DIVIDE:
    case PP_REMAINDER:
        return (struct pp_value){divide_values(left, right, operation == PP_REMAINDER),
                                 is_unsigned};
    case PP_PLUS:
    case PP_MINUS:
        return (struct pp_value){left.bits + negated_if(operation == PP_MINUS, right.bits),
                                 is_unsigned};
    case PP_BIT_AND:
        return (struct pp_value){left.bits & right.bits, is_unsigned};
    case PP_BIT_XOR:
        return (struct pp_value){left.bits ^ right.bits, is_unsigned};
    case PP_BIT_OR:
        return (struct pp_value){left.bits | right.bits, is_unsigned};
    case PP_LESS:
    case PP_AT_LEAST:
        return truth_value(is_less_than(left, right) == (operation == PP_LESS));
    case PP_GREATER:
    case PP_AT_MOST:
        return truth_value(is_less_than(right, left) == (operation == PP_GREATER));
    case PP_EQUAL:
    case PP_UNEQUAL:
        return truth_value((left.bits == right.bits) == (operation == PP_EQUAL));
    case PP_AND:
        return truth_value(left.bits && right.bits);
    default:
        return truth_value(left.bits || right.bits);
    }
}

/* ---- Syntax ---- */

static struct pp_value evaluate_from(struct pp_expression *expression, uint32_t precedence,
                                     bool matters);

static bool accept_punctuator(struct pp_expression *expression, const char *text)
{
    if (!pp_token_is(&expression->token, text))
        return false;
    expression->token = pp_next(expression->pp);
    return true;
}

static bool evaluate_defined(struct preprocessor *pp)
{
    struct pp_token token = pp_next_unexpanded(pp);
    if (!pp_token_is(&token, "("))
        return pp_is_defined(pp, &token);
    token = pp_next_unexpanded(pp);
    const bool is_defined = pp_is_defined(pp, &token);
    token = pp_next_unexpanded(pp);
    return pp_token_is(&token, ")") ? is_defined : pp_fail_expected(pp, &token, "')'");
}

/* Unlike assembly's integers, C's may be octal and have a suffix. */
static struct pp_value evaluate_number(struct preprocessor *pp, const struct pp_token *token)
{
    char *end;
    const uint64_t bits = strtoull(token->text, &end, 0);
    if (end + strspn(end, "uUlL") != token->text + token->length)
        pp_fail_expected(pp, token, "a whole number");
    return (struct pp_value){bits, bits >> 63 || strspn(end, "lL") != strspn(end, "uUlL")};
}

static bool starts_subexpression(const struct pp_token *token)
{
    return token->length == 1 && *token->text && strchr("(+-~!", *token->text);
}

static struct pp_value evaluate_operand(struct pp_expression *expression, bool matters)
{
    struct preprocessor *pp = expression->pp;
    const struct pp_token token = expression->token;
    struct pp_value value = truth_value(false); /* of a name that is no macro */
    if (token.kind == PP_NUMBER)
        value = evaluate_number(pp, &token);
    else if (pp_token_is(&token, "defined"))
        value = truth_value(evaluate_defined(pp));
    else if (token.kind != PP_WORD && !starts_subexpression(&token))
        return truth_value(pp_fail_expected(pp, &token, "a number"));
    expression->token = pp_next(pp);
    if (token.kind != PP_OTHER)
        return value;
    const char sign = *token.text;
    value = evaluate_from(expression, sign == '(' ? PP_LOWEST_PRECEDENCE : PP_UNARY_PRECEDENCE,
                          matters);
    if (sign == '(' && !accept_punctuator(expression, ")"))
        pp_fail_expected(pp, &expression->token, "')'");
    value.bits = sign == '~' ? ~value.bits : negated_if(sign == '-', value.bits);
    return sign == '!' ? truth_value(!value.bits) : value;
}

/* Reads what follows the question mark. */
static struct pp_value evaluate_choice(struct pp_expression *expression, bool truth, bool matters)
{
    const struct pp_value yes = evaluate_from(expression, PP_LOWEST_PRECEDENCE, matters && truth);
    if (!accept_punctuator(expression, ":"))
        pp_fail_expected(expression->pp, &expression->token, "':'");
    const struct pp_value no = evaluate_from(expression, PP_LOWEST_PRECEDENCE, matters && !truth);
    return (struct pp_value){truth ? yes.bits : no.bits, yes.is_unsigned || no.is_unsigned};
}

/* Takes operators that bind at least as tightly as `precedence`. Where the value does not matter,
 * as after "0 &&", it may divide by zero. */
static struct pp_value evaluate_from(struct pp_expression *expression, uint32_t precedence,
                                     bool matters)
{
    struct preprocessor *pp = expression->pp;
    if (!pp_may_nest(pp, expression->token.place, expression->depth, "the parts of a condition"))
        return truth_value(false);
    expression->depth++;
    struct pp_value left = evaluate_operand(expression, matters);
    while (!pp_failed(pp)) {
        const struct pp_token token = expression->token;
        enum pp_operator operation = PP_TIMES;
        while (operation < PP_NO_OPERATOR && !pp_token_is(&token, pp_operators[operation].text))
            operation++;
        if (pp_operators[operation].precedence < precedence)
            break;
        expression->token = pp_next(pp);
        if (operation == PP_CHOOSE) {
            left = evaluate_choice(expression, left.bits != 0, matters);
            continue;
        }
        const bool is_decided = operation == (left.bits ? PP_OR : PP_AND);
        const struct pp_value right = evaluate_from(
            expression, pp_operators[operation].precedence + 1U, matters && !is_decided);
        if (matters && !right.bits && (operation == PP_DIVIDE || operation == PP_REMAINDER))
            pp_fail(pp, token.place, "this divides by zero");
        left = combine_values(operation, left, right);
    }
    expression->depth--;
    return left;
}

bool pp_evaluate_condition(struct preprocessor *pp)
{
    pp_queue_directive(pp);
    struct pp_expression expression = {pp, pp_next(pp), 0};
    const struct pp_value value = evaluate_from(&expression, PP_LOWEST_PRECEDENCE, true);
    if (expression.token.kind != PP_END)
        return pp_fail_expected(pp, &expression.token, "an operator");
    return value.bits != 0;
}

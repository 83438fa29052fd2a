#include "check/checker.h"

#include <stdarg.h>
#include <stdio.h>

static const char rule_names[RULE_COUNT][15] = {
    [RULE_INSTRUCTION] = "instruction",
    [RULE_REGISTER_TYPE] = "register-type",
    [RULE_REGISTER_COUNT] = "register-count",
    [RULE_ADDRESSING] = "addressing",
    [RULE_MODIFIER] = "modifier",
    [RULE_WRITE_MASK] = "write-mask",
    [RULE_SWIZZLE] = "swizzle",
    [RULE_READ_PORTS] = "read-ports",
    [RULE_OVERLAP] = "overlap",
    [RULE_PREDICATION] = "predication",
    [RULE_DECLARATION] = "declaration",
    [RULE_ORDER] = "order",
    [RULE_PHASE] = "phase",
    [RULE_CO_ISSUE] = "co-issue",
    [RULE_FLOW] = "flow",
    [RULE_NESTING] = "nesting",
    [RULE_SLOTS] = "slots",
    [RULE_OUTPUT] = "output",
    [RULE_UNSET] = "unset",
    [RULE_CAPS] = "caps",
};

void violate(struct checker *checker, enum rule rule, uint32_t offset, const char *format, ...)
{
    char message[DIAGNOSTIC_LENGTH];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof(message), format, values);
    va_end(values);
    if (rule == RULE_UNSET || rule == RULE_CAPS)
        report_warning(checker->diagnostics, at_byte(offset), "%s [%s]", message, rule_names[rule]);
    else
        report_error(checker->diagnostics, at_byte(offset), "%s [%s]", message, rule_names[rule]);
}

void need_cap(struct checker *checker, enum cap cap, uint32_t offset)
{
    static const char names[CAP_COUNT][28] = {
        [CAP_SWIZZLE] = "arbitrary swizzles",
        [CAP_GRADIENTS] = "gradient instructions",
        [CAP_PREDICATION] = "predication",
        [CAP_SLOTS] = "this many instruction slots",
        [CAP_TEMPORARIES] = "this many r# registers",
        [CAP_CONSTANTS] = "this many c# registers",
        [CAP_NESTING + NESTING_STATIC] = "static branches",
        [CAP_NESTING + NESTING_DYNAMIC] = "dynamic branches",
        [CAP_NESTING + NESTING_LOOP] = "loops to this depth",
        [CAP_NESTING + NESTING_CALL] = "calls to this depth",
    };
    if (!set_has(checker->caps_named, cap))
        violate(checker, RULE_CAPS, offset, "not every %s device has %s", checker->profile_name,
                names[cap]);
    checker->caps_named |= ONLY(cap);
}

struct phrase register_phrase(const struct checker *checker, uint32_t token)
{
    struct phrase phrase;
    format_register(phrase.text, token, checker->profile);
    return phrase;
}

struct phrase types_phrase(const struct checker *checker, uint32_t types)
{
    const struct register_name *names[REGISTER_NAME_COUNT];
    uint32_t count = 0;
    for (uint32_t i = 0; i < REGISTER_NAME_COUNT; i++) {
        const struct register_name *name = &register_names[i];
        if (set_has(types, name->type) && checker->registers[name->type] &&
            name_applies(name, checker->profile))
            names[count++] = name;
    }
    struct phrase phrase = {""};
    for (uint32_t i = 0; i < count; i++) {
        const char *separator = i + 1 == count ? " or " : ", ";
        const size_t length = strlen(phrase.text);
        (void)snprintf(phrase.text + length, sizeof(phrase.text) - length, "%s%s%s",
                       i ? separator : "", names[i]->text, names[i]->index == NUMBERED ? "#" : "");
    }
    return phrase;
}

struct phrase operand_phrase(const struct checked_instruction *instruction, uint32_t position)
{
    static const char names[OPERAND_POSITIONS][14] = {
        "destination", "first source", "second source", "third source", "fourth source",
    };
    struct phrase phrase;
    (void)snprintf(phrase.text, sizeof(phrase.text), "the %.13s of %s",
                   position == DESTINATION && !instruction->writes ? "register" : names[position],
                   instruction->name);
    return phrase;
}

#ifndef DX9SPV_TESTS_SUPPORT_VALIDATE_H
#define DX9SPV_TESTS_SUPPORT_VALIDATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Validates with SPIRV-Tools, for the oldest Vulkan that takes the module's SPIR-V version, and
 * checks the rule for loading images that it misses. The reason for a refusal goes to standard
 * error. */
bool spirv_is_valid(const uint32_t *words, size_t word_count);

/* The module as text with friendly names, for the caller to free; NULL if it cannot be read. */
char *spirv_to_text(const uint32_t *words, size_t word_count);

#endif

/* SPIRV-Tools' validator, in the builds that have it. */
#ifndef DX9SPV_GPU_VALIDATOR_H
#define DX9SPV_GPU_VALIDATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

extern const bool has_spirv_validator;

/* Holds a module to the rules of the oldest Vulkan that takes its version. Returns what is wrong,
 * which the caller frees, or NULL. */
char *find_spirv_fault(const uint32_t *words, size_t count);

#endif

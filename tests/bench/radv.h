/* Compiles shaders for an AMD GPU that is not there, on RADV's null device. */
#ifndef DX9SPV_TESTS_BENCH_RADV_H
#define DX9SPV_TESTS_BENCH_RADV_H

#include <stdbool.h>
#include <volk.h>

#define CHECK(call) radv_check(call, #call)

struct radv {
    VkInstance instance;
    VkDevice device;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout; /* the one that `relocate` fits modules to */
    bool has_libraries;
    char version[VK_MAX_DRIVER_INFO_SIZE]; /* such as "Mesa 22.3.6" */
};

void radv_check(VkResult result, const char *call);

/* `chip` is a name such as "navi21". Returns false when RADV is not installed. One at a time. */
bool radv_open(struct radv *radv, const char *chip);
void radv_close(const struct radv *radv);

#endif

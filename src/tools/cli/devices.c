/* dx9spv devices */
#include "tools/cli/commands.h"
#include "tools/print/printable.h"

static void print_device(uint32_t index, const struct harness_device *device)
{
    printf("%u: ", index);
    print_escaped(stdout, device->name);
    printf(" (%s, Vulkan %u.%u)", device->type, device->vulkan_major, device->vulkan_minor);
    if (device->problem)
        printf(" [unusable: %s]", device->problem);
    puts(device->is_default ? " [default]" : "");
}

static enum status run(struct request *request)
{
    (void)request;
    struct harness_device devices[HARNESS_MAX_DEVICES];
    char error[HARNESS_ERROR_SIZE];
    const uint32_t count = harness_list_devices(devices, error);
    if (count == 0)
        return print_call_error("%s", error);
    bool has_usable_device = false;
    for (uint32_t i = 0; i < count; i++) {
        print_device(i, &devices[i]);
        has_usable_device |= !devices[i].problem;
    }
    return has_usable_device ? STATUS_OK : print_call_error("no device can run tests");
}

const struct command devices_command = {
    .name = "devices",
    .usage = "",
    .summary = "list the Vulkan devices that can run tests",
    .description = "Lists the Vulkan devices, numbered as 'dx9spv test --device' takes them.\n",
    .examples = "  dx9spv devices\n",
    .operands = NO_OPERAND,
    .run = run,
};

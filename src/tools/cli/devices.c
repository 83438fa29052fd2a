/* dx9spv devices */
#include "tools/gpu/devices.h"
#include "tools/cli/commands.h"
#include "tools/print/printable.h"

static void print_device(uint32_t index, const struct gpu_description *device)
{
    printf("%u: ", index);
    print_escaped(stdout, device->name);
    printf(" (%s, Vulkan %u.%u)", device->type, device->vulkan[0], device->vulkan[1]);
    if (device->problem)
        printf(" [unusable: %s]", device->problem);
    puts(device->is_default ? " [default]" : "");
}

static enum status run(struct request *request)
{
    (void)request;
    struct gpu_description devices[GPU_MAX_DEVICES];
    char error[GPU_ERROR_SIZE];
    const uint32_t count = gpu_list_devices(devices, error);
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

/* dx9spv devices */
#include "tools/gpu/devices.h"
#include "tools/cli/test_run.h"
#include "tools/print/printable.h"

void print_device(FILE *stream, const struct gpu_description *device)
{
    print_escaped(stream, device->name);
    fprintf(stream, " (%s, Vulkan %s, driver ", device->type, device->vulkan);
    print_escaped(stream, device->driver);
    fputc(')', stream);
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
        printf("%u: ", i);
        print_device(stdout, &devices[i]);
        if (devices[i].problem)
            printf(" [unusable: %s]", devices[i].problem);
        puts(devices[i].is_default ? " [default]" : "");
        has_usable_device |= !devices[i].problem;
    }
    return has_usable_device ? STATUS_OK : print_call_error("no device can run tests");
}

const struct command devices_command = {
    .name = "devices",
    .usage = "",
    .summary = "list the Vulkan devices that can run tests",
    .description = "Lists the Vulkan devices, numbered as --device takes them.\n",
    .examples = "  dx9spv devices\n",
    .operands = NO_OPERAND,
    .run = run,
};

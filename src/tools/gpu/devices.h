/* The Vulkan devices, for code that includes no Vulkan header. */
#ifndef DX9SPV_GPU_DEVICES_H
#define DX9SPV_GPU_DEVICES_H

#include <stdbool.h>
#include <stdint.h>

enum { GPU_NAME_SIZE = 256, GPU_ERROR_SIZE = 512, GPU_MAX_DEVICES = 16 };

struct gpu_description {
    char name[GPU_NAME_SIZE];
    char driver[2 * GPU_NAME_SIZE]; /* its name and version */
    const char *type; /* "discrete GPU", "integrated GPU", "virtual GPU", "software" or "other" */
    char vulkan[16];  /* such as "1.3.230" */
    uint32_t vendor_id;
    uint32_t device_id;
    const char *problem; /* why it cannot run tests, or NULL */
    bool is_default;     /* the one that runs tests when none is named */
};

/* Returns how many devices there are. With none, `error` says what to install. Do not call it
 * while a device is open. */
uint32_t gpu_list_devices(struct gpu_description devices[GPU_MAX_DEVICES],
                          char error[GPU_ERROR_SIZE]);

#endif

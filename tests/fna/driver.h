/* FNA3D's driver for SDL's GPU API, cut down to drawing one pixel. It calls the drop-in in FNA3D's
 * order, and fails the test when SDL does. */
#ifndef DX9SPV_TESTS_FNA_DRIVER_H
#define DX9SPV_TESTS_FNA_DRIVER_H

#include "fna/device_interface.h"
#include "fna/host.h"

struct driver {
    SDL_GPUDevice *gpu;
    struct counting_allocator counter;
    struct fna_backend backend;
    struct fna_changes changes;
};

/* An element format that needs nothing of the shader. */
enum { FNA_VECTOR4 = 3 };

/* An attribute that is the same for all vertices. */
struct flat_attribute {
    struct fna_attribute attribute;
    const void *value; /* 16 bytes */
};

struct draw {
    const struct flat_attribute *attributes; /* besides the position */
    uint32_t attribute_count;
    bool is_point; /* else a triangle */
};

/* Makes the drop-in's context over `driver->gpu`, with the allocator in `driver->backend`. */
bool open_driver(struct driver *driver);

/* Draws with the bound shaders on a pixel that was cleared to -1, and reads it. The textures at
 * even slots are (0.2, 0.4, 0.6, 0.8), and the others black. */
void draw_pixel(struct driver *driver, struct draw draw, float color[4]);

#endif

/* Typical fixed-function states, for the benchmark. */
#ifndef DX9SPV_TESTS_FIXED_SCENES_H
#define DX9SPV_TESTS_FIXED_SCENES_H

#include <dx9spv/fixed.h>

enum scene { LIT_MESH, INTERFACE, LIGHT_MAP, CHARACTER, SCENE_COUNT };

extern const char *const scene_names[SCENE_COUNT];

/* NULL when out of memory. */
dx9spv_fixed *device_for(enum scene scene);

enum change { NOTHING, NEW_WORLD, NEW_VIEW, NEW_KEYS, CHANGE_COUNT };

/* What a game sets before one of its draws. */
void change_scene(dx9spv_fixed *fixed, enum change change, uint32_t draw);

#endif

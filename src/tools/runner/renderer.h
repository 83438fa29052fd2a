/* Says a run's draws in Vulkan's terms, and has the device draw them. */
#ifndef DX9SPV_RUNNER_RENDERER_H
#define DX9SPV_RUNNER_RENDERER_H

#include "tools/runner/run.h"

/* A shader may declare one image of each kind for a sampler. */
enum image_kind { IMAGE_2D, IMAGE_CUBE, IMAGE_VOLUME, IMAGE_SHADOW, IMAGE_KIND_COUNT };

/* It starts zeroed but for the gpu's `config`. */
struct renderer {
    struct gpu gpu;
    struct targets targets;
    struct image stand_ins[IMAGE_KIND_COUNT]; /* for the images that the state does not name */

    struct image textures[DX9SPV_SAMPLER_COUNT]; /* from here on, all belongs to one test */
    struct buffer pipelines;
    struct target_setting drawn; /* zeroed before the first draw */
    float *pixels[MAX_TARGETS];
};

/* ---- renderer.c ---- */

/* Opens the device if it is not open, or was lost. */
bool renderer_open(struct renderer *renderer);
void renderer_close(struct renderer *renderer);

struct run_limits renderer_limits(const struct renderer *renderer);

/* Adds the ways that this device leaves no choice in. */
struct harness_settings renderer_settings(const struct renderer *renderer,
                                          struct harness_settings settings);

/* A test must be ended whatever the result. Its pixels last until they are forgotten. */
bool renderer_begin_test(struct renderer *renderer, struct run *run);
bool renderer_draw(struct renderer *renderer, struct run *run);
void renderer_end_test(struct renderer *renderer);
void renderer_forget_pixels(struct renderer *renderer);

/* ---- bindings.c ---- */

bool create_texture(struct gpu *gpu, struct image *image, const struct test_texture *texture);
bool create_stand_ins(struct renderer *renderer);

/* `bindings` starts zeroed, and must be freed whatever the result. */
bool make_bindings(const struct renderer *renderer, const struct run *run,
                   struct bindings *bindings);
void free_bindings(struct bindings *bindings);

#endif

/* An effect as the drop-in keeps it. This half uses only the backend's table, and no SDL. */
#ifndef DX9SPV_FNA_EFFECT_H
#define DX9SPV_FNA_EFFECT_H

#include "allocation.h"
#include "effect_interface.h"

#include <dx9spv/effect.h>
#include <stdatomic.h>

/* What an effect shares with its clones. */
struct family {
    atomic_uint members;
    struct fna_backend backend;
    uint32_t shader_count;
    void **shaders; /* the backend's, by dx9spv_effect_shader.index */
    struct fna_error error;
    char message[256];
};

struct effect {
    struct fna_effect view; /* first, as FNA3D hands back its address */
    struct family *family;
    dx9spv_effect *source; /* NULL after an error */
    struct pool pool;      /* all that `view` points to, but for the names */

    /* FNA learns of a sampler's texture only from a parameter. So a sampler that is none, such as
     * an array's element, gets one after the effect's own; games never see samplers. */
    const dx9spv_parameter **inner_samplers;

    /* Between Begin and End. */
    struct fna_changes *changes;
    const dx9spv_pass *pass; /* NULL outside a pass */
    const struct fna_pass *pass_view;
    bool restores;
    void *saved_vertex;
    void *saved_pixel;

    /* What the last pass that was applied tells FNA. */
    struct fna_changes last_changes;
    struct fna_slot vertex_slots[DX9SPV_EFFECT_SAMPLER_COUNT];
    struct fna_slot pixel_slots[DX9SPV_EFFECT_SAMPLER_COUNT];
};

/* Fills `effect->view` from `effect->source`, whose numbers then live where the view shows them.
 * Fails when out of memory. */
bool build_view(struct effect *effect);

/* How the view shows one of the effect's samplers. */
const struct fna_value *find_sampler_view(const struct effect *effect,
                                          const dx9spv_parameter *sampler);

/* Gives the states in a view their current values. */
void update_state_views(const struct fna_state *views, const dx9spv_effect_state *const *states,
                        uint32_t count);

#endif

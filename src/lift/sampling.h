/* Samples whatever the state says is bound to a sampler. */
#ifndef DX9SPV_LIFT_SAMPLING_H
#define DX9SPV_LIFT_SAMPLING_H

#include "lift/lifter.h"

struct sample {
    uint32_t sampler;
    enum ir_sample_mode mode;
    struct ir_lanes coordinates;
    ir_ref divisor; /* a lane, or 0. Cube maps ignore it. */
    ir_ref level;   /* or bias */
    struct ir_lanes gradients[2];
    /* The mode gives no gradients, but these are those of the coordinates, with the divisor in w.
     */
    bool has_gradients;
};

/* Gives four floats. */
ir_ref sample_texture(struct lifter *lifter, const struct sample *sample);

/* The same with no divisor and IR_SAMPLE_PLAIN, which is nearly always what a shader asks for. */
ir_ref sample_plainly(struct lifter *lifter, uint32_t sampler, const struct ir_lanes *coordinates);

bool has_plain_textures(const struct lifter *lifter);

/* `divisor` is a lane. */
ir_ref divide_coordinates(struct lifter *lifter, ir_ref coordinates, ir_ref divisor);

/* Keeps a texture for each sampler up to the last that is sampled. */
void fill_sampler_gaps(struct lifter *lifter);

/* Whether these lanes are known at the function's entry, where all of a quad's pixels still run. */
bool is_known_at_entry(const struct ir *ir, const ir_ref *lanes, uint32_t count);

#endif

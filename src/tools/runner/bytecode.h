/* Where a test's bytecode comes from: its sections, a file, or the supplied vertex shader. */
#ifndef DX9SPV_RUNNER_BYTECODE_H
#define DX9SPV_RUNNER_BYTECODE_H

#include "tools/runner/run.h"

/* Fills the run's `bytecode` for the shaders that the test has. */
bool load_shaders(struct run *run);

/* For a test with no vertex shader, makes one that copies the present attributes. */
bool supply_vertex_shader(struct run *run, const dx9spv_module *pixel);

/* Reports the error of a failed dx9spv_compile at its place in the test. Returns false. */
bool report_translation_error(struct run *run, enum shader_slot slot);

#endif

/* Saves draws as PNG, under the names that harness.h describes. */
#ifndef DX9SPV_RUNNER_PICTURES_H
#define DX9SPV_RUNNER_PICTURES_H

#include "tools/runner/run.h"

bool make_picture_directory(const char *path, struct messages *messages);

/* Saves every target of the run's last draw. */
bool save_pictures(struct run *run);

#endif

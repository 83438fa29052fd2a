/* What a command line asks for. */
#ifndef DX9SPV_CLI_REQUEST_H
#define DX9SPV_CLI_REQUEST_H

#include "tools/cli/messages.h"

#include <dx9spv/dx9spv.h>

enum { STAGE_COUNT = 2 };

struct request {
    const char **operands;
    size_t operand_count;
    bool wants_help;
    const char *output;
    uint32_t thread_count;

    /* The options' pointers stay NULL: each translation points them at what follows. */
    dx9spv_options options;
    dx9spv_state state;
    dx9spv_layout layouts[STAGE_COUNT]; /* the size is 0 until --bind changes one */
    dx9spv_linkage linkage;
    const char *linked_shader;
};

/* What holds before any flag. */
struct request default_request(void);

/* Holds the library's flags against each other, once all are read. */
enum status settle_request(struct request *request);

static inline const dx9spv_layout *requested_layout(const struct request *request,
                                                    dx9spv_stage stage)
{
    return request->layouts[stage].size ? &request->layouts[stage] : NULL;
}

#endif

#include "tools/cli/request.h"

#include "tools/os/process.h"

struct request default_request(void)
{
    struct request request = {
        .thread_count = os_core_count(),
        .options.size = sizeof(dx9spv_options),
        .state.size = sizeof(dx9spv_state),
        .linkage.size = sizeof(dx9spv_linkage),
    };
    /* The library's default layout, spelled out so that --bind can change a part of it. */
    for (uint32_t set = 0; set < STAGE_COUNT; set++)
        request.layouts[set] = (dx9spv_layout){
            .constants = {set, 0},
            .state = {set, 1},
            .textures = {set, 2},
            .samplers = {set, 66},
            .integers = {set, 130},
        };
    return request;
}

static bool is_all_state(uint32_t kinds)
{
    return (kinds & DX9SPV_STATE_ALL) == DX9SPV_STATE_ALL;
}

enum status settle_request(struct request *request)
{
    if (request->linked_shader && request->linkage.location_mask)
        return print_call_error("give either --link or --location");
    /* "all" means all that the other of the two flags does not name, and booleans only where
     * they are state. */
    uint32_t *specialized = &request->options.specialized_state;
    uint32_t *uniform = &request->options.uniform_state;
    if (!(request->options.flags & DX9SPV_OPTION_BOOLEANS_IN_STATE)) {
        *specialized = is_all_state(*specialized) ? DX9SPV_STATE_ALL : *specialized;
        *uniform = is_all_state(*uniform) ? DX9SPV_STATE_ALL : *uniform;
    }
    if (is_all_state(*specialized) && !is_all_state(*uniform))
        *specialized &= ~*uniform;
    else if (is_all_state(*uniform) && !is_all_state(*specialized))
        *uniform &= ~*specialized;
    if (*specialized & *uniform)
        return print_call_error("--specialized-state and --uniform-state name the same state");
    return STATUS_OK;
}

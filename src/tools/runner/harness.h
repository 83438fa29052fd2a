/* Runs .shader_test files (docs/shader-test-format.md) off screen on Vulkan, through the public
 * API alone. It never prints: the caller gets the messages. volk's function pointers are global,
 * so harnesses that exist together have the same config, and none is made while another runs a
 * test. Each may then run on a thread of its own. */
#ifndef DX9SPV_RUNNER_HARNESS_H
#define DX9SPV_RUNNER_HARNESS_H

#include "tools/gpu/devices.h"

#include <dx9spv/dx9spv.h>

enum { HARNESS_ERROR_SIZE = GPU_ERROR_SIZE };

/* What holds for a whole run. Zeroed, it picks the best device. The strings must outlive the
 * harness. */
struct harness_config {
    const char *device; /* an index into the list, or part of a name in any letter case */
    /* Turns on the Khronos validation layer, any message from which fails the test. Every module
     * goes through SPIRV-Tools' validator either way, if the build has that. */
    bool validate;
    bool plain_vulkan;   /* use Vulkan 1.0, with only the features that a test requires */
    bool keeps_evidence; /* for harness_result */
    /* Saves each draw in this folder, which is made if missing. NAME.shader_test gives NAME.png,
     * then NAME.draw2.png and so on; further targets are NAME.target1.png, NAME.draw2.target1.png.
     * When NAME has been used in this run it becomes NAME-2, NAME-3 and so on. */
    const char *image_directory;
};

struct buffer;
struct harness;

/* Returns NULL and fills `error` when no device is usable. `config` may be NULL. */
struct harness *harness_create(const struct harness_config *config, char error[HARNESS_ERROR_SIZE]);

/* Takes NULL. */
void harness_destroy(struct harness *harness);

const struct gpu_description *harness_device(const struct harness *harness);

static inline const char *harness_device_name(const struct harness *harness)
{
    return harness_device(harness)->name;
}

/* The newest SPIR-V that the device takes, as a DX9SPV_SPIRV_VERSION. */
uint32_t harness_spirv_version(const struct harness *harness);

/* How a test's shaders are translated and fed. Zeroed, it gives the library's defaults. None of
 * these changes the pixels, except the options that say so. */
struct harness_settings {
    /* The harness sets `size`, the pointers and the masks of inputs, adds DX9SPV_OPTION_VERIFY, and
     * drops the `features` that the device lacks. A test's own `option` lines come on top. */
    dx9spv_options options;
    const dx9spv_layout *layouts[2]; /* by dx9spv_stage; NULL for the default */
    bool always_link;                /* otherwise only the pairs that do not fit are linked */
    bool half_pixel_in_shader;       /* otherwise the viewport is moved */
    bool convert_vertices;           /* in the shader, even if the device has SCALED formats */
    bool integer_vertices;           /* bind them as UINT and SINT instead */
    bool general_modules;            /* for fixed stages, in place of each key's own */
};

/* Each returns whether the test passed. `settings` may be NULL. For a test in memory, `name` stands
 * for its path: in messages, for images, and as the place of the files that it names. */
bool harness_run_file(struct harness *harness, const char *path,
                      const struct harness_settings *settings);
bool harness_run_text(struct harness *harness, const char *name, const void *text, size_t size,
                      const struct harness_settings *settings);

/* Why the last test did not pass, as whole lines of "file:line:column: error: ..." with control
 * characters escaped; "" if it passed. Valid until the next test. */
const char *harness_messages(const struct harness *harness);

enum harness_outcome { HARNESS_PASSED, HARNESS_FAILED, HARNESS_SKIPPED, HARNESS_OUTCOME_COUNT };

/* What a failure leaves behind: the test, and of the draw that failed first, both modules and a
 * PNG of its pixels beside those that were wanted. */
enum harness_evidence {
    EVIDENCE_VERTEX_MODULE,
    EVIDENCE_PIXEL_MODULE,
    EVIDENCE_PICTURE,
    EVIDENCE_TEST,
    EVIDENCE_COUNT
};

struct harness_result {
    enum harness_outcome outcome;
    const char *messages;          /* as from harness_messages */
    const char *lack;              /* for a test that was skipped, what the device cannot do */
    const struct buffer *evidence; /* EVIDENCE_COUNT of them, each of which may be empty */
};

/* Of the last test, and valid until the next. */
struct harness_result harness_result(const struct harness *harness);

struct harness_pixels {
    uint32_t width;
    uint32_t height;
    const float *rgba; /* rows from the top; NULL if nothing was drawn to the target */
};

/* A render target after the last test's last draw, valid until the next test. A failed probe does
 * not end a test. */
struct harness_pixels harness_last_draw(const struct harness *harness, uint32_t target);

#endif

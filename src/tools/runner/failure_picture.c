/* Three columns show what was drawn, what was wanted and which pixels are wrong; two rows show
 * colour and alpha. The words below them give the first wrong pixel's values. */
#include "tools/runner/pictures.h"
#include "tools/runner/probe.h"
#include "tools/runner/texels.h"

#include <stdlib.h>

#include <stb_easy_font.h>

enum {
    PANEL_SIDE = 288, /* smaller targets are enlarged to about this */
    MARGIN = 16,
    TEXT_SCALE = 2,
    LINE_HEIGHT = 14 * TEXT_SCALE,
    CAPTION_LINES = 4,
    MARK_SIDE = 11, /* wrong pixels, and those probed alone, are at least this large */
    LEAST_SCALE_WITH_GRID = 8,
    PAPER = 0xffffff,
    INK = 0x000000,
    GRID = 0x808080,
    LIGHT_STRIPE = 0xd0d0d0,
    DARK_STRIPE = 0xc0c0c0,
    NOT_A_NUMBER = 0xff00ff,
    RIGHT = 0x90e090,
    WRONG = 0xe00000
};

enum column { COLUMN_DRAWN, COLUMN_WANTED, COLUMN_VERDICT, COLUMN_COUNT };

struct canvas {
    uint32_t width;
    uint32_t height;
    uint8_t *rgba;
};

struct comparison {
    struct harness_pixels drawn;
    const struct probe *
        *probes;  /* for each pixel: the first that it fails, else the last; or NULL */
    float lowest; /* the values that are shown as black and as white */
    float highest;
    uint32_t scale;
    struct mismatch first;
};

/* ---- Painting ---- */

static void fill(const struct canvas *canvas, uint32_t left, uint32_t top, uint32_t width,
                 uint32_t height, uint32_t color)
{
    const uint8_t rgba[4] = {(uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color,
                             UINT8_MAX};
    for (size_t y = top; y < top + height && y < canvas->height; y++)
        for (size_t x = left; x < left + width && x < canvas->width; x++)
            memcpy(canvas->rgba + 4 * (y * canvas->width + x), rgba, 4);
}

static void hatch(const struct canvas *canvas, uint32_t left, uint32_t top, uint32_t side)
{
    for (uint32_t y = top; y < top + side; y++)
        for (uint32_t x = left; x < left + side; x++)
            fill(canvas, x, y, 1, 1, (x + y) % 8 > 3 ? LIGHT_STRIPE : DARK_STRIPE);
}

/* The font gives each letter as a few rectangles, each of four corners. */
static void write_text(const struct canvas *canvas, uint32_t left, uint32_t top, const char *text)
{
    for (; *text; text++) {
        char letter[2] = {*text, '\0'};
        float corners[4 * 32][4];
        const size_t count =
            (size_t)stb_easy_font_print(0, 0, letter, NULL, corners, sizeof(corners));
        for (size_t i = 0; i < count; i++) {
            const float *first = corners[4 * i];
            const float *opposite = corners[4 * i + 2];
            fill(canvas, left + TEXT_SCALE * (uint32_t)first[0],
                 top + TEXT_SCALE * (uint32_t)first[1],
                 TEXT_SCALE * (uint32_t)(opposite[0] - first[0]),
                 TEXT_SCALE * (uint32_t)(opposite[1] - first[1]), INK);
        }
        left += TEXT_SCALE * (uint32_t)stb_easy_font_width(letter);
    }
}

/* ---- The comparison ---- */

static size_t pixel_count(const struct comparison *comparison)
{
    return (size_t)comparison->drawn.width * comparison->drawn.height;
}

static bool is_wrong(const struct comparison *comparison, size_t pixel)
{
    const struct probe *probe = comparison->probes[pixel];
    return probe && !probe_accepts(probe, comparison->drawn.rgba + 4 * pixel);
}

/* A lane that the probe ignores is shown as it was drawn. */
static float value_at(const struct comparison *comparison, enum column column, size_t pixel,
                      size_t lane)
{
    const struct probe *probe = comparison->probes[pixel];
    return column == COLUMN_WANTED && !(probe->ignored_lanes >> lane & 1)
               ? probe->wanted[lane]
               : comparison->drawn.rgba[4 * pixel + lane];
}

static void add_probe(struct comparison *comparison, const struct probe *probe)
{
    for (size_t y = probe->y; y < probe->y + probe->height; y++)
        for (size_t x = probe->x; x < probe->x + probe->width; x++)
            if (!is_wrong(comparison, y * comparison->drawn.width + x))
                comparison->probes[y * comparison->drawn.width + x] = probe;
}

/* Many tests draw values past 0 and 1, which would all look alike. */
static void widen_range(struct comparison *comparison, size_t pixel)
{
    for (size_t i = 0; i < 8; i++) {
        const float value =
            value_at(comparison, i < 4 ? COLUMN_DRAWN : COLUMN_WANTED, pixel, i % 4);
        if (isfinite(value)) {
            comparison->lowest = fminf(comparison->lowest, value);
            comparison->highest = fmaxf(comparison->highest, value);
        }
    }
}

static uint32_t color_at(const struct comparison *comparison, enum column column, size_t pixel,
                         bool shows_alpha)
{
    if (column == COLUMN_VERDICT)
        return is_wrong(comparison, pixel) ? WRONG : RIGHT;
    uint32_t color = 0;
    for (size_t lane = 0; lane < 3; lane++) {
        const float value = value_at(comparison, column, pixel, shows_alpha ? 3 : lane);
        if (isnan(value))
            return NOT_A_NUMBER;
        /* Halves, as the span of two floats may not be one. */
        const float span = comparison->highest / 2 - comparison->lowest / 2;
        color = color << 8 | byte_of((value / 2 - comparison->lowest / 2) / span);
    }
    return color;
}

static void paint_panel(const struct canvas *canvas, const struct comparison *comparison,
                        uint32_t left, uint32_t top, enum column column, bool shows_alpha)
{
    const uint32_t scale = comparison->scale;
    const uint32_t width = comparison->drawn.width;
    const uint32_t side = scale - (scale >= LEAST_SCALE_WITH_GRID);
    fill(canvas, left - 1, top - 1, width * scale + 2, comparison->drawn.height * scale + 2, GRID);
    for (uint32_t pixel = 0; pixel < pixel_count(comparison); pixel++) {
        const uint32_t x = left + pixel % width * scale;
        const uint32_t y = top + pixel / width * scale;
        if (column != COLUMN_DRAWN && !comparison->probes[pixel])
            hatch(canvas, x, y, side);
        else
            fill(canvas, x, y, side, side, color_at(comparison, column, pixel, shows_alpha));
    }
    for (uint32_t pixel = 0;
         column != COLUMN_DRAWN && side < MARK_SIDE && pixel < pixel_count(comparison); pixel++) {
        const struct probe *probe = comparison->probes[pixel];
        const uint32_t x = left + pixel % width * scale - (MARK_SIDE - side) / 2;
        const uint32_t y = top + pixel / width * scale - (MARK_SIDE - side) / 2;
        if (column == COLUMN_VERDICT ? is_wrong(comparison, pixel)
                                     : probe && probe->width * probe->height == 1)
            fill(canvas, x, y, MARK_SIDE, MARK_SIDE,
                 color_at(comparison, column, pixel, shows_alpha));
    }
}

static void write_caption(const struct canvas *canvas, uint32_t top,
                          const struct comparison *comparison, const struct command *failed)
{
    const struct mismatch *first = &comparison->first;
    char *lines[CAPTION_LINES] = {
        format_text("Line %u: pixel (%u, %u) of target %u", failed->line, first->x, first->y,
                    failed->probe.target),
        format_text("is%s", first->drawn),
        format_text("wanted%s within %g", first->wanted, (double)failed->probe.tolerance),
        format_text("Black is %g, white %g, magenta NaN. Striped pixels have no probe.",
                    (double)comparison->lowest, (double)comparison->highest)};
    for (uint32_t i = 0; i < CAPTION_LINES; i++) {
        write_text(canvas, MARGIN, top + i * LINE_HEIGHT, lines[i]);
        free(lines[i]);
    }
}

static void append_canvas(struct buffer *png, const struct comparison *comparison,
                          const struct command *failed)
{
    static const char *const titles[2][COLUMN_COUNT] = {{"Drawn", "Wanted", "Wrong pixels, in red"},
                                                        {"Drawn alpha", "Wanted alpha"}};
    const uint32_t width = comparison->drawn.width * comparison->scale;
    const uint32_t column_step = (width > PANEL_SIDE ? width : PANEL_SIDE) + MARGIN;
    const uint32_t row_step = LINE_HEIGHT + comparison->drawn.height * comparison->scale + MARGIN;
    struct canvas canvas = {.width = MARGIN + COLUMN_COUNT * column_step,
                            .height = 2 * (MARGIN + row_step) + CAPTION_LINES * LINE_HEIGHT};
    canvas.rgba = need_memory(malloc((size_t)4 * canvas.width * canvas.height));
    fill(&canvas, 0, 0, canvas.width, canvas.height, PAPER);
    for (uint32_t row = 0; row < 2; row++) {
        for (uint32_t column = 0; column < COLUMN_COUNT && titles[row][column]; column++) {
            const uint32_t left = MARGIN + column * column_step;
            const uint32_t top = MARGIN + row * row_step;
            write_text(&canvas, left, top, titles[row][column]);
            paint_panel(&canvas, comparison, left, top + LINE_HEIGHT, (enum column)column,
                        row == 1);
        }
    }
    write_caption(&canvas, MARGIN + 2 * row_step, comparison, failed);
    append_png(png, canvas.rgba, canvas.width, canvas.height);
    free(canvas.rgba);
}

void append_failure_picture(struct buffer *png, struct harness_pixels pixels,
                            const struct command *commands, size_t count,
                            const struct command *failed)
{
    const uint32_t longest = pixels.width > pixels.height ? pixels.width : pixels.height;
    struct comparison comparison = {
        .drawn = pixels, .highest = 1, .scale = longest < PANEL_SIDE ? PANEL_SIDE / longest : 1};
    comparison.probes = (const struct probe **)need_memory(
        calloc(pixel_count(&comparison), sizeof(const struct probe *)));
    for (size_t i = 1; i < count && commands[i].kind != COMMAND_DRAW; i++)
        if (commands[i].kind == COMMAND_PROBE && commands[i].probe.target == failed->probe.target)
            add_probe(&comparison, &commands[i].probe);
    find_mismatch(&failed->probe, pixels, &comparison.first);
    widen_range(&comparison, (size_t)comparison.first.y * pixels.width + comparison.first.x);
    append_canvas(png, &comparison, failed);
    free((void *)comparison.probes);
}

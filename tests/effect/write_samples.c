/* Usage: write_samples EFFECT_FOLDER TABLE_FOLDER
 * Saves the sample effects and constant tables, as the fuzzers' seeds and for trying the command.
 */
#include "effect/samples.h"

#include <stdio.h>
#include <stdlib.h>

/* Frees `bytes`. */
static bool save(const char *folder, const char *name, struct bytes bytes)
{
    char path[4096];
    (void)snprintf(path, sizeof(path), "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    bool is_saved = file && fwrite(bytes.data, bytes.size, 1, file) == 1;
    if (file && fclose(file) != 0)
        is_saved = false;
    if (!is_saved)
        perror(path);
    free(bytes.data);
    return is_saved;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fputs("usage: write_samples EFFECT_FOLDER TABLE_FOLDER\n", stderr);
        return 2;
    }
    return !(
        save(argv[1], "scene.fxo", build_effect(&scene_effect)) &&
        save(argv[1], "daylight.fxo", build_effect(&daylight_effect)) &&
        save(argv[1], "daylight.xnb",
             wrap_in_xnb(wrap_in_xna_prefix(build_effect(&daylight_effect)))) &&
        save(argv[1], "daylight-lzx.xnb",
             compress_xnb(wrap_in_xnb(build_effect(&daylight_effect)), DX9SPV_COMPRESSION_LZX)) &&
        save(argv[1], "daylight-lz4.xnb",
             compress_xnb(wrap_in_xnb(build_effect(&daylight_effect)), DX9SPV_COMPRESSION_LZ4)) &&
        save(argv[1], "scene.vso", build_program(&scene_vertex_shader)) &&
        save(argv[2], "shader", build_constant_table(&scene_vertex_shader)) &&
        save(argv[2], "preshader", build_constant_table(scene_vertex_shader.preshader)));
}

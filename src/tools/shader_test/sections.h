/* The readers of a .shader_test file's sections, and the words that they share. */
#ifndef DX9SPV_SHADER_TEST_SECTIONS_H
#define DX9SPV_SHADER_TEST_SECTIONS_H

#include "tools/shader_test/scanner.h"
#include "tools/shader_test/shader_test.h"

/* Each starts at the end of its header and reads to the end of its section. */
void read_texture_section(struct scanner *scanner, struct test_texture *texture);
void read_vertices_section(struct scanner *scanner, struct test_vertices *vertices);
void read_test_section(struct scanner *scanner, struct buffer *commands);

/* Each reads what follows its command's name. */
struct state_setting read_render_state(struct scanner *scanner);
struct state_setting read_stage_state(struct scanner *scanner);
struct state_setting read_sampler_state(struct scanner *scanner);
struct field_setting read_transform(struct scanner *scanner);
struct field_setting read_material(struct scanner *scanner);
void read_light(struct scanner *scanner, struct command *command);
struct option_setting read_option(struct scanner *scanner);

uint32_t scan_boolean(struct scanner *scanner);

/* Numbered as in dx9spv_state. */
uint32_t scan_sampler(struct scanner *scanner);
enum d3d_format scan_format(struct scanner *scanner);
struct semantic word_semantic(struct scanner *scanner, struct word word);

#endif

# The reader needs no Vulkan, so its fuzzer links it alone.
shader_test_dep = declare_dependency(
  link_with: static_library(
    'shader_test',
    'messages.c',
    'options.c',
    'scanner.c',
    'shader_test.c',
    'states.c',
    'test_section.c',
    'texture_section.c',
    'vertices_section.c',
    dependencies: os_dep,
  ),
  dependencies: os_dep,
)

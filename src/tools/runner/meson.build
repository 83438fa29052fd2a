# The reader needs no Vulkan, so its fuzzer links it alone.
shader_test_dep = declare_dependency(
  link_with: static_library(
    'shader_test',
    'list.c',
    'messages.c',
    'scanner.c',
    'shader_test.c',
    'test_section.c',
    'text.c',
    'texture_section.c',
    'vertices_section.c',
    include_directories: private_includes,
    dependencies: dx9spv_dep,
  ),
  include_directories: private_includes,
  dependencies: dx9spv_dep,
)

harness_deps = [shader_test_dep, volk_dep, spirv_tools_dep, libpng_dep, threads_dep]
harness_dep = declare_dependency(
  link_with: static_library(
    'harness',
    'bytecode.c',
    'descriptor_contents.c',
    'descriptor_layout.c',
    'device_state.c',
    'draw.c',
    'gpu.c',
    'harness.c',
    'image.c',
    'instance.c',
    'pictures.c',
    'pipeline.c',
    'probe.c',
    'targets.c',
    'texels.c',
    'translation.c',
    'vertex_input.c',
    dependencies: harness_deps,
  ),
  sources: files('driver_leaks.c'),
  dependencies: harness_deps,
)

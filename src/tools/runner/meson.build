# The reader needs no Vulkan, so its fuzzer links it alone.
shader_test_dep = declare_dependency(
  link_with: static_library(
    'shader_test',
    '../shader_test/list.c',
    '../shader_test/messages.c',
    '../shader_test/scanner.c',
    '../shader_test/shader_test.c',
    '../shader_test/test_section.c',
    '../shader_test/text.c',
    '../shader_test/texture_section.c',
    '../shader_test/vertices_section.c',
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
    'harness.c',
    'pictures.c',
    'pipeline.c',
    'probe.c',
    'texels.c',
    'translation.c',
    'vertex_input.c',
    '../gpu/gpu.c',
    '../gpu/image.c',
    '../gpu/instance.c',
    '../gpu/targets.c',
    dependencies: harness_deps,
  ),
  sources: files('../gpu/driver_leaks.c'),
  dependencies: harness_deps,
)

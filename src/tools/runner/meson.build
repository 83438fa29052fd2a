harness_deps = [shader_test_dep, gpu_dep, print_dep, stb_dep, m_dep]
harness_sources = files(
  'bindings.c',
  'bytecode.c',
  'device_state.c',
  'failure_picture.c',
  'harness.c',
  'listing.c',
  'pictures.c',
  'probe.c',
  'renderer.c',
  'run.c',
  'texels.c',
  'translation.c',
  'vertex_input.c',
)
has_fixed = import('fs').exists('../../fixed/device.c')
harness_sources += has_fixed ? 'fixed_stages.c' : 'no_fixed_stages.c'

# harness.h needs only the public headers, so its users are spared the library's private names.
harness_dep = declare_dependency(
  link_with: static_library('harness', harness_sources, dependencies: harness_deps),
  sources: driver_leaks,
  include_directories: private_includes,
  dependencies: dx9spv_dep,
)

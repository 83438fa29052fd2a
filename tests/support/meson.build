support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'counting_allocator.c',
    'files.c',
    'validate.c',
    include_directories: [public_includes, test_includes],
    dependencies: spirv_tools_dep,
  ),
  include_directories: [public_includes, test_includes],
  dependencies: spirv_tools_dep,
)

unit_test_deps = [dx9spv_internal_dep, support_dep, cmocka_dep, threads_dep]

# The shaders of the project's tests as files: input for the benchmark, the fuzzers and other builds.
extracted_shaders = custom_target(
  output: 'shaders',
  command: [
    python,
    files('extract_shaders.py'),
    dx9spv_command,
    '@OUTPUT@',
    meson.project_source_root() / 'tests',
  ],
)

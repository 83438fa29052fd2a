# Descriptions name only the fields that they need.
spec_args = cc.get_supported_arguments('-Wno-missing-field-initializers')

effect_builder_dep = declare_dependency(
  link_with: static_library(
    'effect_builder',
    'build_effect.c',
    'build_program.c',
    'samples.c',
    c_args: spec_args,
    include_directories: test_includes,
    dependencies: dx9spv_dep,
  ),
  compile_args: spec_args,
  include_directories: test_includes,
  dependencies: dx9spv_dep,
)

write_samples = executable('write_samples', 'write_samples.c', dependencies: effect_builder_dep)

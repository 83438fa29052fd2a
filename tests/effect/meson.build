# Descriptions name only the fields that they need.
spec_args = cc.get_supported_arguments('-Wno-missing-field-initializers')

effect_builder_dep = declare_dependency(
  link_with: static_library(
    'effect_builder',
    'build_effect.c',
    'build_program.c',
    'compress_xnb.c',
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

effect_test_deps = [effect_builder_dep, support_dep, cmocka_dep]
effect_fixture = static_library('effect_fixture', 'fixture.c', dependencies: effect_test_deps)

# 'name' is name_test.c, with its further sources and dependencies.
effect_tests = {
  'apply': [[], []],
  'clone': [[], [threads_dep]],
  'constant_table': [[], []],
  'draw': [[], [harness_dep]],
  'limits': [['../fuzz/effect_fuzzer.c'], []],
  'odd_files': [[], []],
  'open': [[], []],
  'preshader': [[], []],
  'slots': [[], []],
  'state_table': [[], []],
  'storage': [[], []],
}

foreach name, extras : effect_tests
  test(
    'effect_' + name,
    executable(
      name + '_test',
      [name + '_test.c', extras[0]],
      dependencies: [effect_test_deps, extras[1]],
      link_with: effect_fixture,
    ),
    suite: name == 'clone' ? ['effect', 'threads'] : 'effect',
    timeout: test_timeout,
  )
endforeach

guide_dir = meson.project_source_root() / 'docs'
test(
  'effect_example',
  find_program('run_example.sh'),
  args: [
    executable('effect_example', guide_dir / 'effect_example.c', dependencies: dx9spv_dep),
    write_samples,
    files(guide_dir / 'effects.md'),
  ],
  suite: 'effect',
  timeout: test_timeout,
)

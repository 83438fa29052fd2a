fna_test_dep = declare_dependency(
  sources: files('host.c'),
  include_directories: fna_includes,
  dependencies: [dx9spv_dep, support_dep],
)

# The effect functions without SDL.
fna_host_dep = declare_dependency(
  link_with: static_library(
    'fna_effects',
    fna_effect_sources,
    dependencies: dx9spv_dep,
  ),
  dependencies: fna_test_dep,
)

test(
  'fna_effect',
  executable(
    'effect_test',
    ['effect_test.c', 'samples.c', '../fuzz/fna_effect_fuzzer.c'],
    dependencies: [fna_host_dep, effect_builder_dep, cmocka_dep],
  ),
  suite: 'fna',
  timeout: test_timeout,
)

if not sdl3_dep.found()
  test('fna_draw is left out without SDL 3', python, args: ['-c', 'exit(77)'], suite: 'fna')
  subdir_done()
endif

test(
  'fna_draw',
  find_program('run_draw_test.sh'),
  args: [
    executable(
      'draw_test',
      ['draw_test.c', 'driver.c', 'samples.c', driver_leaks],
      dependencies: [fna_test_dep, effect_builder_dep, cmocka_dep, sdl3_dep],
      link_with: fna_lib,
    ),
    fna_lib,
  ],
  env: quick_lavapipe,
  suite: 'fna',
  timeout: test_timeout,
)

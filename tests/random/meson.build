random_programs = executable(
  'random-programs',
  'generate.c',
  'generate_arithmetic.c',
  'generate_flow.c',
  'generate_operands.c',
  'generate_ps_1_x.c',
  'interpret.c',
  'interpret_arithmetic.c',
  'interpret_texture.c',
  'main.c',
  'print_assembly.c',
  'print_test.c',
  'probes.c',
  'program.c',
  'range.c',
  'shrink.c',
  c_args: exact_float_args,
  include_directories: test_includes,
  dependencies: [harness_dep, m_dep],
)

# Nearly all of the time goes to lavapipe's compiler, and these settings halve it. They need a disk
# cache of their own: lavapipe mixes up cached code of two vector widths, and then crashes.
quick_lavapipe = {
  'GALLIVM_PERF': 'nopt',
  'LP_NATIVE_VECTOR_WIDTH': '128',
  'LP_NUM_THREADS': '0',
  'MESA_SHADER_CACHE_DIR': meson.current_build_dir() / 'lavapipe-cache',
}

test('random-programs', random_programs, env: quick_lavapipe, suite: 'random', timeout: test_timeout)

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

test('random-programs', random_programs, env: quick_lavapipe, suite: 'random', timeout: test_timeout)

# Seconds for one test: enough under sanitizers on a busy machine.
test_timeout = 900

# Drawing tests spend their time in lavapipe's compiler, and these settings halve it. They need a
# cache of their own: lavapipe mixes up cached code of two vector widths, and then crashes.
quick_lavapipe = {
  'GALLIVM_PERF': 'nopt',
  'LP_NATIVE_VECTOR_WIDTH': '128',
  'LP_NUM_THREADS': '0',
  'MESA_SHADER_CACHE_DIR': meson.current_build_dir() / 'lavapipe-cache',
}

test_includes = include_directories('.')

subdir('portability')

# A plain install needs no package of the tests.
if build_command
  cmocka_dep = dependency('cmocka', include_type: 'system', required: false)
endif
if build_command and cmocka_dep.found()
  subdir('support')
  subdir('unit')
  subdir('d3d9')
  subdir('release')
  subdir('text')
  subdir('compress')
  subdir('cli')
  subdir('demo')
  subdir('effect')
  subdir('harness')
  subdir('pixel')
  subdir('fixed')
  subdir('fna')
  subdir('fuzz')
  subdir('random')
  subdir('bench')
  subdir('example')
elif build_command
  warning('Without cmocka, only the tests of packaging are built.')
endif

subdir('packaging')

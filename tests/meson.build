# Seconds for one test: enough under sanitizers on a busy machine.
test_timeout = 900

# Drawing tests spend their time in lavapipe's compiler, and these settings halve it. Its disk
# cache is off: it mixes up the code of two vector widths, or of two devices, and then crashes.
quick_lavapipe = {
  'GALLIVM_PERF': 'nopt',
  'LP_NATIVE_VECTOR_WIDTH': '128',
  'LP_NUM_THREADS': '0',
  'MESA_SHADER_CACHE_DISABLE': 'true',
}

test_includes = include_directories('.')

subdir('portability')

# A plain install needs none of these, so their lack fails the tests and not the set-up.
lacking = build_command and not spirv_tools_dep.found() ? ['SPIRV-Tools'] : []
foreach name : build_command ? ['cmocka', 'liblz4', 'libmspack'] : []
  lacking += dependency(name, required: false).found() ? [] : [name]
endforeach

if lacking.length() > 0
  complaint = 'raise SystemExit("Most tests need @0@.")'.format(', '.join(lacking))
  test('packages', python, args: ['-c', complaint])
endif

has_all_tests = build_command and lacking.length() == 0
if has_all_tests
  cmocka_dep = dependency('cmocka', include_type: 'system')
  subdir('support')
endif
subdir('packaging')
if not has_all_tests
  subdir_done()
endif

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

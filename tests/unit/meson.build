# One line for each cmocka program: 'name' is name_test.c. It may include the headers under src/.
unit_tests = [
  'assemble',
  'check',
  'compiler',
  'constants',
  'debug_source',
  'disassemble',
  'float_text',
  'host_options',
  'interface',
  'ir_verify',
  'limits',
  'module',
  'optimisation',
  'options',
  'plain_reader',
  'refusal',
  'saved_text',
  'state',
  'state_key',
  'support',
]

foreach name : unit_tests
  test(
    name,
    executable(name + '_test', name + '_test.c', dependencies: unit_test_deps),
    suite: 'unit',
    timeout: test_timeout,
    workdir: meson.project_source_root(),
  )
endforeach

if cc.has_header_symbol('stdlib.h', '__GLIBC__')
  locales = custom_target(output: 'locales', command: [files('comma_locale.sh'), '@OUTPUT@'],
                          build_by_default: true)
  test(
    'locale',
    executable('locale_test', 'locale_test.c', dependencies: unit_test_deps),
    env: {'LOCPATH': locales.full_path()},
    depends: locales,
    suite: 'unit',
    timeout: test_timeout,
  )
endif

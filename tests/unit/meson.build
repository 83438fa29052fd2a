# One line for each cmocka program: 'name' is name_test.c. It may include the headers under src/.
unit_tests = [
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

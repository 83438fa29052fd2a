foreach name : ['formats', 'profiles']
  test(
    name,
    executable(name + '_test', name + '_test.c', dependencies: unit_test_deps),
    suite: 'unit',
    timeout: test_timeout,
  )
endforeach

test(
  'numbers',
  python,
  args: ['-B', files('numbers_test.py'), get_option('mingw_headers'), cc.cmd_array()],
  suite: 'unit',
  timeout: test_timeout,
)

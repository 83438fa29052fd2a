foreach name : ['include', 'macro']
  test(
    name,
    executable(name + '_test', name + '_test.c', dependencies: unit_test_deps),
    suite: 'unit',
    timeout: test_timeout,
  )
endforeach

harness_tests = {
  'reader': shader_test_dep,
  'refusal': shader_test_dep,
  'runner': harness_dep,
}

foreach name, part_dep : harness_tests
  test(
    'harness-' + name,
    executable(name + '_test', name + '_test.c', dependencies: [part_dep, support_dep, cmocka_dep]),
    suite: 'harness',
    timeout: test_timeout,
  )
endforeach

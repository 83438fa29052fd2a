random_calls_dep = declare_dependency(
  link_with: static_library(
    'random_calls',
    'random_calls.c',
    dependencies: [dx9spv_internal_dep, support_dep],
  ),
)

fixed_scenes_dep = declare_dependency(
  link_with: static_library('scenes', 'scenes.c', dependencies: [dx9spv_internal_dep, support_dep]),
)

foreach name : ['device', 'key', 'module']
  test(
    'fixed_' + name,
    executable(name + '_test', name + '_test.c', dependencies: [unit_test_deps, random_calls_dep]),
    suite: 'unit',
    timeout: test_timeout,
  )
endforeach

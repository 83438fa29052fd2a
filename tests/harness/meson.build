harness_tests = {
  'reader': shader_test_dep,
  'refusal': shader_test_dep,
  'runner': [harness_dep, os_dep, volk_dep, stb_dep, declare_dependency(sources: 'png_reader.c')],
}

foreach name, part_dep : harness_tests
  test(
    'harness-' + name,
    executable(name + '_test', name + '_test.c', dependencies: [part_dep, support_dep, cmocka_dep]),
    suite: 'harness',
    timeout: test_timeout,
  )
endforeach

# Before a command's own words, these run it on a driver like MoltenVK, with `python`.
on_portability_driver = [
  files('on_portability_driver.py'),
  shared_module(
    'portability_driver',
    'portability_driver.c',
    dependencies: [vulkan_headers_dep, cc.find_library('dl', required: false)],
  ),
]

foreach name, flags : {'newest': [], 'plain': ['--plain-vulkan', '--uniform-state=all']}
  test(
    'harness-portability-' + name,
    python,
    args: [on_portability_driver, dx9spv_command, 'test', '--validate', '--no-skips', flags,
           'tests/conformance/texture'],
    env: quick_lavapipe,
    workdir: meson.project_source_root(),
    suite: 'harness',
    timeout: test_timeout,
  )
endforeach

test(
  'harness-report',
  python,
  args: ['-B', on_portability_driver, python.full_path(), '-B', files('report_test.py')],
  env: quick_lavapipe + {
    'DX9SPV': dx9spv_command.full_path(),
    'PYTHONPATH': meson.project_source_root() / 'tests/cli',
  },
  depends: dx9spv_command,
  suite: 'harness',
  timeout: test_timeout,
)

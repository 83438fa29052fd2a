# The promise to earlier releases. Their facts are those of 64-bit machines.
if cc.sizeof('void *') != 8
  subdir_done()
endif

test(
  'release-interface',
  python,
  args: ['-B', files('interface.py'), meson.project_source_root() / 'include', files('1.0.txt')],
  env: {'CC': ' '.join(cc.cmd_array())},
  suite: 'release',
  timeout: test_timeout,
)

test(
  'release-sizes',
  executable('old_sizes_test', 'old_sizes_test.c', dependencies: unit_test_deps),
  suite: 'release',
  timeout: test_timeout,
)

streams_dep = declare_dependency(
  sources: files('random_lz4.c', 'random_lzx.c'),
  include_directories: test_includes,
  dependencies: dependency('liblz4'),
)

executable('write_streams', 'write_streams.c', dependencies: streams_dep)

test(
  'decompress',
  executable(
    'decompress_test',
    'decompress_test.c',
    dependencies: [unit_test_deps, streams_dep, dependency('libmspack')],
  ),
  suite: 'unit',
  timeout: test_timeout,
)

# ./dev portability runs this on each target, and compares what it prints.
digest = executable(
  'digest',
  'digest.c',
  '../support/files.c',
  include_directories: test_includes,
  dependencies: dx9spv_dep,
)

# The example of docs/integration.md links Vulkan's loader, which the wraps do not provide.
vulkan_loader_dep = dependency('vulkan', include_type: 'system', required: false)
if not vulkan_loader_dep.found()
  subdir_done()
endif

# This copy is for the warnings and the linter. The test builds its own, as a user would.
example_dir = meson.project_source_root() / 'docs/example'
executable(
  'example',
  example_dir / 'gpu.c',
  example_dir / 'layer.c',
  example_dir / 'main.c',
  dependencies: [dx9spv_dep, vulkan_loader_dep],
)

if is_variable('packaging_env')
  test(
    'example',
    find_program('run.sh'),
    env: packaging_env,
    depends: [shared_lib, static_lib],
    suite: 'packaging',
    timeout: test_timeout,
  )
endif

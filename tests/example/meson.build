# The example of docs/integration.md links Vulkan's loader, which the wraps do not provide.
vulkan_loader_dep = dependency('vulkan', include_type: 'system', required: false)
if not vulkan_loader_dep.found()
  subdir_done()
endif

example_dir = meson.project_source_root() / 'docs/example'
example = executable(
  'example',
  example_dir / 'gpu.c',
  example_dir / 'gpu_device.c',
  example_dir / 'gpu_pipeline.c',
  example_dir / 'layer.c',
  example_dir / 'main.c',
  example_dir / 'pipelines.c',
  dependencies: [dx9spv_dep, vulkan_loader_dep],
)

foreach name, command : {
  'libraries': [example],
  'whole-pipelines': [example, '--no-libraries'],
  # MoltenVK has no libraries, and on such a driver they crash Debian 12's validation layer.
  'portability': [python.full_path(), on_portability_driver, example, '--no-libraries'],
}
  test(
    'example-' + name,
    find_program('check.sh'),
    args: command,
    env: quick_lavapipe,
    suite: 'example',
    timeout: test_timeout,
  )
endforeach

# This one builds its own copy, as a user would.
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

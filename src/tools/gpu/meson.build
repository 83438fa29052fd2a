gpu_deps = [os_dep, volk_dep, spirv_tools_dep]
gpu_dep = declare_dependency(
  link_with: static_library(
    'gpu',
    'descriptors.c',
    'gpu.c',
    'image.c',
    'instance.c',
    'pipeline.c',
    'targets.c',
    'validator.c',
    dependencies: gpu_deps,
  ),
  dependencies: gpu_deps,
)

# Nothing calls it, so each program must list it itself.
driver_leaks = get_option('b_sanitize') == 'none' ? [] : files('driver_leaks.c')

os_sources = ['files.c', 'memory.c', 'paths.c', 'posix_files.c', 'posix_process.c']

# In strict C11 glibc and musl hide POSIX unless asked. macOS and the BSDs show it, and hide their
# count of cores when asked for a standard by name.
os_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']

os_deps = [dx9spv_internal_dep, threads_dep]
os_dep = declare_dependency(
  link_with: static_library('os', os_sources, c_args: os_args, dependencies: os_deps),
  dependencies: os_deps,
)

os_sources = ['files.c', 'memory.c', 'paths.c']
os_deps = [dx9spv_internal_dep]
if host_machine.system() == 'windows'
  os_sources += ['windows_files.c', 'windows_process.c']
  os_args = ['-D_WIN32_WINNT=0x0601', '-DWIN32_LEAN_AND_MEAN']
else
  os_sources += ['posix_files.c', 'posix_process.c']
  # In strict C11, glibc and musl hide POSIX unless asked. macOS and the BSDs show it, but hide
  # their count of cores when asked for a standard by name.
  os_args = ['-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64']
  os_deps += threads_dep
endif

os_dep = declare_dependency(
  link_with: static_library(
    'os',
    os_sources,
    c_args: os_args,
    dependencies: os_deps,
    implicit_include_directories: false, # the systems have a process.h and a paths.h too
  ),
  dependencies: os_deps,
)

print_dep = declare_dependency(
  link_with: static_library('print', 'json.c', 'printable.c', 'progress.c', dependencies: os_dep),
  dependencies: os_dep,
)

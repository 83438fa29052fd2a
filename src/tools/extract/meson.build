extract_dep = declare_dependency(
  link_with: static_library('extract', 'extent.c', 'search.c', 'window.c', dependencies: os_dep),
  dependencies: os_dep,
)

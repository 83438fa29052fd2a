extract_sources = ['extent.c', 'index.c', 'search.c', 'window.c']
extract_dep = declare_dependency(
  link_with: static_library('extract', extract_sources, dependencies: print_dep),
  dependencies: print_dep,
)

inspect_dep = declare_dependency(
  link_with: static_library(
    'inspect',
    'listing.c',
    'names.c',
    'paint.c',
    'passes.c',
    'source_view.c',
    'spirv_text.c',
    'summary.c',
    dependencies: [print_dep, spirv_tools_dep],
  ),
  dependencies: print_dep,
)

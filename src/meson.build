library_sources = []
subdir('base')
subdir('bytecode')
subdir('api')

static_lib = static_library(
  'dx9spv',
  library_sources,
  include_directories: private_includes,
  dependencies: cc.find_library('m', required: false),
)

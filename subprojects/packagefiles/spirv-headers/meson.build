project('spirv-headers', version: '1.3.239.0', license: 'MIT')

headers_dep = declare_dependency(
  include_directories: include_directories('include', is_system: true),
)
source_root = meson.current_source_dir()

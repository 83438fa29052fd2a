project('vulkan-headers', version: '1.3.239.0', license: 'Apache-2.0')

headers_dep = declare_dependency(
  include_directories: include_directories('include', is_system: true),
)

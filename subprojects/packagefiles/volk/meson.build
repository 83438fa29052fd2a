project('volk', version: '1.3.239.0', license: 'MIT')

# volk.c and volk.h. The user compiles volk.c against its own choice of Vulkan headers.
headers_dep = declare_dependency(include_directories: include_directories('.', is_system: true))

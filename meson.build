project(
  'dx9spv',
  'c',
  version: '1.0.0',
  license: 'Zlib',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
public_includes = include_directories('include')
private_includes = include_directories('include', 'src')

subdir('src')

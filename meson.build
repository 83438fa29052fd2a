project(
  'dx9spv',
  'c',
  version: '1.1.0',
  license: 'Zlib',
  meson_version: '>=0.61',
  default_options: [
    'c_std=c11', 'debug=false', 'optimization=2', 'warning_level=3', 'default_library=both',
  ],
)

cc = meson.get_compiler('c')
python = find_program('python3')

# A host that takes dx9spv as a subproject gets the library and nothing else.
standalone = not meson.is_subproject()
build_command = standalone and get_option('command')
build_tests = standalone and get_option('tests')

# ./dev lint makes these errors.
strict_warnings = cc.get_supported_arguments(
  '-Wcast-qual',
  '-Wconversion',
  '-Wformat=2',
  '-Wimplicit-fallthrough',
  '-Wmissing-prototypes',
  '-Wmissing-variable-declarations',
  '-Wold-style-definition',
  '-Wpointer-arith',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)
add_project_arguments(strict_warnings, language: 'c')

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

public_includes = include_directories('include')
private_includes = include_directories('include', 'src')

subdir('src')
if build_tests
  subdir('tests')
endif

# These read ELF files and link plain programs, which instrumented or cross builds do not allow.
instrumented = get_option('b_sanitize') != 'none' or get_option('b_coverage') or get_option('fuzz')
if (instrumented or get_option('b_lto') or meson.is_cross_build() or
    host_machine.system() != 'linux' or library_kind != 'both')
  subdir_done()
endif

packaging_env = {
  'CC': ' '.join(cc.cmd_array()),
  'SOURCE_DIR': meson.project_source_root(),
  'BUILD_DIR': meson.project_build_root(),
  'SHARED_LIBRARY': shared_lib.full_path(),
  'STATIC_LIBRARY': static_lib.full_path(),
  'PREFIX': get_option('prefix'),
  'VERSION': meson.project_version(),
  'WITH_COMMAND': build_command.to_string(),
}

packaging_checks = ['needs_only_libc', 'exports', 'private_names', 'no_mutable_state', 'backtrace',
                    'install', 'subproject', 'dist']
packaging_needs = [shared_lib, static_lib]
if is_variable('extracted_shaders')
  packaging_checks += 'single_file'
  packaging_needs += [digest, extracted_shaders]
  packaging_env += {'DIGEST': digest.full_path(), 'SHADERS': extracted_shaders.full_path()}
endif

foreach check : packaging_checks
  test(
    check,
    find_program('check.sh'),
    args: check,
    env: packaging_env,
    depends: packaging_needs,
    suite: 'packaging',
    timeout: test_timeout,
  )
endforeach

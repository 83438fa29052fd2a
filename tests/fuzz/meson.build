# One line for each libFuzzer target: 'name' is name_fuzzer.c, with what it links beyond the library
# and tests/support. Without -Dfuzz=true it is linked with replay.c instead of libFuzzer.
fuzz_targets = {
  'assembly': [],
  'bytecode': [declare_dependency(sources: ['bytecode_mutator.c', 'random_options.c'])],
  'constant_table': [],
  'effect': [],
  'extract': [extract_dep],
  'fixed': [random_calls_dep, declare_dependency(sources: 'random_options.c')],
  'fna_effect': [fna_host_dep],
  'lz4': [],
  'lzx': [],
  'preprocessor': [],
  'shader_test': [shader_test_dep],
}

foreach name, extra_deps : fuzz_targets
  executable(
    name + '_fuzzer',
    name + '_fuzzer.c',
    get_option('fuzz') ? [] : 'replay.c',
    dependencies: [dx9spv_internal_dep, support_dep, extra_deps],
    link_args: get_option('fuzz') ? '-fsanitize=fuzzer' : [],
  )
endforeach

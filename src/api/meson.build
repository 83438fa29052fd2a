library_sources += files(
  'compiler.c',
  'constant_block.c',
  'constant_table.c',
  'module.c',
  'options.c',
  'reflect.c',
  'state.c',
  'state_key.c',
  'translate.c',
)

library_sources += files('lz4.c', 'lzx.c')
